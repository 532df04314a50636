local system = require "tests.support.system"

local METHODS = { "jhess", "jhmsh", "jhmsh2" }

describe("the paper", function()
  for name, stage in pairs { a6 = 1, a12 = 3 } do
    for _, method in ipairs(METHODS) do
      it(("%s breaks down at stage %d under %s"):format(name, stage, method), function()
        local message, failure = system.failure(jhess, gallery(name), { method = method })
        assert.same({ "breakdown", stage }, { failure.kind, failure.stage })
        assert.matches("breakdown at stage " .. stage, message)
      end)

      for _, cure in ipairs { true, "givens", "householder", "restart" } do
        it(("cure=%s mends %s under %s at once"):format(cure, name, method), function()
          local A = gallery(name)
          local warnings, S, H, info = system.warnings(jhess, A, { method = method, cure = cure })
          assert.same({ "", 1, stage }, { warnings, #info.cures, info.cures[1].stage })
          assert.is_true(isjhessenberg(H, 0))
          assert.equal(norm(A - S * H * jadj(S)), info.residual)
          assert.equal(jloss(S), info.loss)
          if cure ~= "restart" then -- which is not the paper's
            assert.is_true(info.loss <= 3e-14 and info.residual <= 3e-12, tostring(info))
          end
        end)
      end
    end
  end

  it("words the breakdown of a6", function()
    assert.equal(
      "jhess: breakdown at stage 1: entry (2,1) = 2 must be annihilated, but its pivot (4,1) is 0.\n"
        .. "Cure it with jhess<cure=true>(A), or watch it happen with step(jhess, A).",
      (system.failure(jhess, gallery "a6"))
    )
  end)

  for _, cure in ipairs { true, "householder" } do
    it(("has its C and F to four decimals, and D3 = I, with cure=%s"):format(cure), function()
      local S = {}
      for i, method in ipairs(METHODS) do
        S[i] = jhess(gallery "a12", { method = method, cure = cure })
      end
      for i = 2, 3 do
        local _, C, F = trivialfactor(S[1], S[i])
        assert.is_true(norm(C - matrix "1; 1; 0.4113; 0.3688; 0.7747; 0.6638", math.huge) <= 5e-5)
        assert.is_true(norm(F - matrix "0; 0; -2.3962; -2.3371; 1.2880; -1.9982", math.huge) <= 5e-5)
      end
      assert.is_true(norm(trivialfactor(S[2], S[3]) - eye(12)) <= 1e-12)
    end)
  end

  it("has the minors identity", function()
    assert.is_true(norm(jminors(gallery "a6") - matrix "49; 784; 100") <= 1e-11)
    seed(1)
    for _, A in ipairs { gallery "a6", randn(8), randn(14) } do
      local _, R = sr(A)
      local n, product, minors = A.rows // 2, 1, jminors(A)
      for j = 1, n do
        product = product * (R(j, j) * R(n + j, n + j)) ^ 2
        assert.near(1, product / minors(j), 1e-10)
      end
    end
  end)

  it("has the corrected entries in its cured 6x6 matrix", function()
    local t = record(jhess:with { cure = "givens" }, gallery "a6")
    assert.same({ "breakdown", "rotation" }, { t[1].kind, t[2].kind })
    assert.near(-3 / 5, t:matrix(2)(2, 5), 1e-15)
    assert.near(-12 / 5, t:matrix(2)(4, 5), 1e-15)
  end)

  it("converges on a6 with the basic SR algorithm", function()
    local A = gallery "a6"
    local w, info = sreig(A, { method = "basic", refine = false, fallback = false })
    assert.is_true(info.iterations > 10 and require("tests.algorithms.judge").error(A, w) <= 1e-10)
  end)

  it("is printed beside its figures by examples/paper.lua", function()
    local out, err, status = system.run("", system.quote(system.root .. "/examples/paper.lua"))
    assert.same({ "", 0 }, { err, status })
    local rows = 0
    for computed, paper in out:gmatch "computed([-%d. ]+)\n  %u paper([-%d. ]+)" do
      assert.equal(paper:gsub(" +", " "), (computed:gsub(" +", " ")))
      rows = rows + 1
    end
    assert.equal(6, rows)
  end)
end)
