local system = require "tests.support.system"

describe("sr", function()
  for _, method in ipairs { "srdeco", "srsh", "srosh", "srmsh" } do
    it(method .. " factors square and tall matrices", function()
      for k, size in ipairs { { 2, 2 }, { 4, 4 }, { 6, 2 }, { 10, 10 }, { 12, 6 }, { 16, 16 } } do
        seed(k)
        local A = randn(size[1], size[2])
        local copy = A:copy()
        local S, R, info = sr(A, { method = method })
        assert.equal(copy, A)
        assert.same({ method, A.rows, A.rows, A.cols }, { info.method, S.cols, R.rows, R.cols })
        assert.is_true(isjtriangular(R, 0))
        assert.is_true(norm(A - S * R) <= 1e-13 * norm(S) * norm(R), tostring(info))
        assert.is_true(jloss(S) <= 1e-12 * norm(S) ^ 2, tostring(info))
      end
    end)

    it(method .. " gives the same S at any scale", function()
      seed(2)
      local A = randn(8)
      for _, scale in ipairs { 2 ^ -660, 2 ^ 660 } do
        assert.equal(sr(A, { method = method }), (sr(A * scale, { method = method })))
      end
    end)

    it(method .. " has an economy size", function()
      seed(3)
      local A = randn(12, 4)
      local S, R = sr(A, { method = method, economy = true })
      assert.same({ 12, 4, 4, 4 }, { S.rows, S.cols, R.rows, R.cols })
      assert.is_true(norm(A - S * R) <= 1e-12 and norm(S.T * J(6) * S - J(2)) <= 1e-12)
    end)
  end

  it("lets the user choose rho and mu", function()
    seed(4)
    local _, R = sr(randn(6), { method = "srsh", rho = 2, mu = 3 })
    assert.near(2, R(1, 1), 1e-14)
    assert.near(3, R(1, 4), 1e-13)
    assert.matches('only with method="srsh"', (system.failure(sr, eye(4), { rho = 1 })))
  end)

  it("names the stage and the minor that vanishes", function()
    local message, failure = system.failure(sr, gallery "a12")
    assert.same({ "breakdown", 1, 2 }, { failure.kind, failure.stage, failure.minor })
    assert.matches("minor of order 2.*no SR decomposition exists", message)

    local A = eye(8)(":", { 1, 2, 6, 4, 5, 3, 7, 8 })
    message, failure = system.failure(sr, A)
    assert.same({ 2, 0 }, { failure.stage, jminors(A)(2) })
    assert.matches("minor of order 4", message)
  end)

  it("does not deny that a singular matrix has a decomposition", function()
    local A = zeros(4, 4)
    A[2][3] = 1
    local message = system.failure(sr, A)
    assert.matches("full rank", message)
    assert.not_matches("no SR decomposition exists", message)
  end)

  it("tells the breakdown of sh1 from that of the matrix", function()
    local A = eye(4)
    A[2][1] = 1
    assert.matches("own breakdown", (system.failure(sr, A, { method = "srosh" })))
    assert.is_true(select(3, sr(A)).residual <= 1e-15)
  end)
end)
