local checks = require "matrices.checks"
local system = require "support.system"
local near, refuses, warns = checks.near, checks.refuses, checks.warns

before_each(function()
  seed(11)
end)

describe("J, jadj and jloss", function()
  it("follow their definitions", function()
    assert.equal(block { { 0, eye(3) }, { -eye(3), 0 } }, J(3))
    local M, v = randn(6, 4), randn(6, 1)
    assert.equal(J(2).T * M.T * J(3), jadj(M))
    assert.equal(v.T * J(3), jadj(v))
    near(jloss(M), norm(M.T * J(3) * M - J(2)))
    assert.equal(math.huge, jloss(1e200 * M))
  end)

  it("refuse odd sizes and complex matrices", function()
    for _, f in ipairs { jadj, jloss, jminors, shuffle, unshuffle } do
      refuses("the order 3 is odd", f, eye(3))
      refuses("odd", f, ones(4, 3))
      refuses("odd", f, ones(3, 1))
    end
    for _, f in ipairs { jadj, jloss, jminors, issymplectic, ishamiltonian, isjtriangular, isunreduced } do
      refuses("complex", f, complex(eye(2), 1))
    end
  end)
end)

describe("shuffle", function()
  it("interleaves the halves, and unshuffle undoes it", function()
    assert.equal(matrix { 1, 4, 2, 5, 3, 6 }, shuffle(range(1, 6)))
    assert.equal(matrix "1 3 2 4", shuffle(matrix "1 2 3 4"))
    local A = complex(randn(6, 8), 1)
    assert.equal(A({ 1, 4, 2, 5, 3, 6 }, { 1, 5, 2, 6, 3, 7, 4, 8 }), shuffle(A))
    assert.equal(A, unshuffle(shuffle(A)))
  end)
end)

describe("jminors", function()
  it("gives the minors of the paper's examples", function()
    near(jminors(gallery "a6"), matrix { 49, 784, 100 })
    assert.equal(0, jminors(gallery "a12")(1))
  end)

  it("agrees with determinants, also past a zero minor", function()
    for _, A in ipairs { randn(2), randn(10), randn(12, 6), gallery "a12" } do
      local M, minors = shuffle(A.T * J(A.rows // 2) * A), jminors(A)
      assert.equal(A.cols // 2, #minors)
      for k = 1, #minors do
        local leading = M(range(1, 2 * k), range(1, 2 * k))
        assert.near(det(leading), minors(k), 1e-9 * minors(k) + 1e-20)
      end
    end
  end)

  it("takes columns of any scale, and warns of a minor out of range", function()
    local A = gallery "a6"
    near(jminors(A * diag { 1e200, 1, 1e-250, 1e-200, 1, 1e250 }), jminors(A))
    warns("minor 1 is not 0, but underflows", jminors, 1e-200 * A)
    warns("minor 2 is not 0, but overflows", jminors, 1e50 * A)
  end)
end)

describe("the tests of structure", function()
  it("allow exactly the entries of each pattern", function()
    for i = 1, 6 do
      for j = 1, 6 do
        local E, below = zeros(6), (i - 1) % 3 - (j - 1) % 3
        E[i][j] = 1e-300
        assert.equal(below < 0 or below == 0 and not (i > 3 and j <= 3), isjtriangular(E))
        assert.equal(below <= 0 or below == 1 and i <= 3 and j > 3, isjhessenberg(E))
        assert.is_true(isjtriangular(E + eye(6), 1e-15))
      end
    end
    assert.is_true(isjtriangular(unshuffle(eye(6, 4))))
  end)

  it("find each place where a J-Hessenberg matrix splits", function()
    local H = unshuffle(select(2, hess(randn(6))))
    assert.is_true(isunreduced(H))
    for _, place in ipairs { { 4, 1 }, { 5, 2 }, { 6, 3 }, { 2, 4 }, { 3, 5 } } do
      local split = H:copy()
      split[place] = 0
      assert.is_false(isunreduced(split))
    end
    assert.is_false(isunreduced(ones(6)))
  end)

  it("tell symplectic matrices at any scale of their columns", function()
    local S = gallery("symplectic", 6)
    assert.is_true(issymplectic(S * diag { 1e9, 1, 1, 1e-9, 1, 1 }))
    assert.is_true(issymplectic(S(":", { 1, 4 })))
    assert.is_true(issymplectic(S + 1e-7, 1e-5))
    for _, M in ipairs { S + 1e-7, diag { 1e12, 1 }, 1e12 * ones(2), 1e200 * S, zeros(2) } do
      assert.is_false(issymplectic(M))
    end
  end)

  it("tell Hamiltonian matrices at any scale", function()
    local H = gallery("hamiltonian", 6)
    for _, scale in ipairs { 1e-200, 1, 1e200 } do
      assert.is_true(ishamiltonian(scale * (H + 1e-14 * eye(6))))
      assert.is_false(ishamiltonian(scale * (H + 1e-14 * eye(6)), 0))
      assert.is_false(ishamiltonian(scale * (H + 1e-7 * eye(6))))
    end
  end)

  it("answer false for a shape that cannot have the structure", function()
    for _, holds in ipairs { issymplectic, ishamiltonian, isjtriangular, isjhessenberg, isunreduced } do
      assert.is_false(holds(zeros(3)))
      assert.is_false(holds(zeros(4, 1)))
    end
  end)
end)

describe("trivialfactor", function()
  it("recovers a planted factor in silence", function()
    local S, C, F = gallery("symplectic", 6), matrix { 1, -2, 1e3 }, matrix { 0, 3, -1 }
    local D = block { { diag(C), diag(F) }, { 0, inv(diag(C)) } }
    local warnings, found, c, f = system.warnings(trivialfactor, S, S * D)
    assert.equal("", warnings)
    near(found, D)
    near(c, C)
    near(f, F, 1e-12)
  end)

  it("warns where there is none", function()
    warns("do not differ by a trivial factor", trivialfactor, eye(4), gallery("symplectic", 4))
    warns("do not differ by a trivial factor", trivialfactor, eye(4), J(2))
    warns("do not differ by a trivial factor", trivialfactor, eye(4), zeros(4))
    refuses("the sizes 2x2 and 4x4 differ", trivialfactor, eye(2), eye(4))
  end)
end)

describe("hamiltonian", function()
  it("builds the matrix of a Riccati equation exactly", function()
    local A, B, C, R = randn(4), randn(4, 2), randn(4), matrix "2 1; 1 3"
    local H = hamiltonian(A, B, C.T * C, R)
    assert.is_true(ishamiltonian(H, 0))
    near(H, block { { A, -B * inv(R) * B.T }, { -C.T * C, -A.T } })
    assert.equal(hamiltonian(1, 2, 3, 1), hamiltonian(1, 2, 3))
  end)

  it("names the argument at fault", function()
    refuses("B inv(R) B' overflows", hamiltonian, 1, 1e200, 1)
    refuses("B is 3x1, but it must have 2 rows", hamiltonian, eye(2), ones(3, 1), eye(2))
    refuses("Q must be symmetric", hamiltonian, eye(2), eye(2), J(1))
    refuses("R: the matrix is singular", hamiltonian, eye(2), eye(2), eye(2), ones(2))
    refuses("Q: expected a matrix", hamiltonian, eye(2), eye(2))
  end)
end)
