local checks = require "matrices.checks"
local system = require "support.system"
local near, refuses, warns = checks.near, checks.refuses, checks.warns

local shapes = { { 1, 1 }, { 1, 4 }, { 4, 1 }, { 5, 5 }, { 7, 3 }, { 3, 7 }, { 40, 40 } }
local scales = { 1e-300, 1e-160, 1, 1e146, 1e300 }

-- Runs f(A) on real and complex matrices of all shapes, or of the square ones.
local function each_matrix(square, f)
  checks.real_and_complex(function(draw)
    for _, shape in ipairs(shapes) do
      if not square or shape[1] == shape[2] then
        f(draw(shape[1], shape[2]))
      end
    end
  end)
end

local function assert_zero_below(M, subdiagonals)
  for j = 1, M.cols do
    assert.equal(0, norm(M(j + subdiagonals + 1 .. ":end", j)))
  end
end

describe("norm, cond and rank", function()
  it("know every kind of norm", function()
    local A = matrix "1 -2; 3 4"
    assert.same({ 6, 7, 7 }, { norm(A, 1), norm(A, "inf"), norm(A, math.huge) })
    near(norm(A, "fro"), math.sqrt(30))
    near(norm(A), math.sqrt(15 + math.sqrt(125)))
    for _, v in ipairs { matrix "3 -4", matrix "3; -4", complex(0, matrix "3 4") } do
      assert.same({ 7, 5, 4, 5 }, { norm(v, 1), norm(v), norm(v, "inf"), norm(v, "fro") })
    end
    refuses('must be 1, 2, "inf" or "fro", not 3', norm, A, 3)
  end)

  it("do not depend on the scale", function()
    each_matrix(false, function(A)
      for _, scale in ipairs(scales) do
        for _, kind in ipairs { 1, 2, "inf", "fro" } do
          near(norm(scale * A, kind) / scale, norm(A, kind))
        end
        near(cond(scale * A), cond(A), 1e-11)
        assert.equal(math.min(A.rows, A.cols), rank(scale * A))
      end
    end)
    near(cond(matrix "1 1; -1 1" * 1.7e308), 1)
    near(cond(eye(2) * 1e-320, 1), 1)
  end)

  it("measure singularity", function()
    near(cond(matrix "1 2; 3 4", 1), 21)
    assert.same({ math.huge, math.huge }, { cond(zeros(2)), cond(ones(2), "inf") })
    assert.same({ 2, 0, 1 }, { rank(matrix "1 2 3; 4 5 6; 7 8 9"), rank(zeros(3)), rank(diag { 1, 1e-3 }, 0.01) })
    refuses("tolerance", rank, eye(2), -1)
  end)
end)

describe("solve, inv, det and trace", function()
  it("leave small residuals at any scale, without a warning", function()
    each_matrix(true, function(A)
      local B = complex(randn(A.rows, 2), 1)
      for _, scale in ipairs(scales) do
        assert.equal("", (system.warnings(function()
          near(A * solve(scale * A, scale * B), B, 1e-12)
          near(A * (scale * inv(scale * A)), eye(A.rows), 1e-12)
        end)))
      end
    end)
    near(solve(matrix "1 1; -1 1" * 1.7e308, matrix { 1.7e308, 1.7e308 }), matrix { 0, 1 })
    near(warns("nearly singular", inv, diag { 1e300, 1e-300 }) * diag { 1e300, 1e-300 }, eye(2))
  end)

  it("solve rectangular systems by least squares", function()
    checks.real_and_complex(function(draw)
      local A, b, c = draw(7, 3), draw(7, 2), draw(3, 1)
      near(A.H * A * solve(A, b), A.H * b)
      near(solve(A.H, c), A * solve(A.H * A, c))
    end)
    near(warns("rank 1, not 2", solve, ones(3, 2), ones(3, 1)), matrix { 0.5, 0.5 })
  end)

  it("refuse a singular matrix and warn of a nearly singular one", function()
    local nearly = matrix { { 1, 1 }, { 1, 1 + 2 ^ -52 } }
    refuses("inv: the matrix is singular", inv, ones(2))
    refuses("solve: the matrix is singular", solve, zeros(2), ones(2, 1))
    warns("inv: the matrix is nearly singular", inv, nearly)
    warns("solve: the matrix is nearly singular", solve, complex(nearly), ones(2, 1))
    warns("overflows", solve, 1e-300, 1e300)
    refuses("equally many rows", solve, eye(2), ones(3, 1))
  end)

  it("warn when the elimination is unstable", function()
    local W = eye(60)
    for j = 1, 59 do
      W:set(j + 1 .. ":end", j, -1)
    end
    W:set(":", 60, 1)
    warns("grew", solve, W, ones(60, 1))
  end)

  it("agree with the eigenvalues on det and trace", function()
    each_matrix(true, function(A)
      local w, product = eig(A), 1
      for k = 1, #w do
        product = product * w(k)
      end
      near(det(A), product, 1e-11)
      near(trace(A), ones(1, #w) * w, 1e-11)
    end)
    assert.same({ -1, 0 }, { det(matrix "0 1; 1 0"), det(ones(3)) })
  end)

  it("keep a determinant in range, or say that it is not", function()
    near(det(diag { 1e300, 1e300, 1e-300, 1e-300 }), 1)
    local graded = matrix { { 1e300, 1e300 }, { 1e-300, 2e-300 } }
    near(det(graded), 1)
    near(det(graded.T * complex(0, 1)), -1)
    assert.equal(0, det(diag { 1e300, 0, 1e-300 }))
    assert.equal(0, warns("about 1e-400, underflows", det, 1e-200 * eye(2)))
    assert.equal(math.huge, warns("about 1e+400, overflows", det, 1e200 * eye(2)))
  end)
end)

describe("factorisations", function()
  it("give eigenvalues with right and left vectors", function()
    each_matrix(true, function(general)
      for _, A in ipairs { general, general + general.H, 1e300 * general, 1e-300 * general } do
        local w, V, W = eig(A, { vectors = "both" })
        assert.is_true(w.iscomplex)
        near(A * V, V * diag(w))
        near(W.H * A, diag(w) * W.H)
        near(norm(V, "fro"), math.sqrt(A.rows))
        near(eig(A), w, 1e-12)
      end
    end)
    assert.equal(1, select("#", eig(eye(2))))
    assert.equal(2, select("#", eig(eye(2), { vectors = true })))
    assert.equal(matrix { 1, 2, 3 }, eig(diag { 3, 1, 2 }))
    refuses('did you mean "vectors"', eig, eye(2), { vector = true })
  end)

  it("give the singular value decomposition", function()
    each_matrix(false, function(A)
      local s, U, V = svd(A, { vectors = true })
      near(U * diag(s) * V.H, A)
      near(U.H * U, eye(#s))
      near(V.H * V, eye(#s))
      near(svd(A), s)
    end)
  end)

  it("give QR, full and economical", function()
    each_matrix(false, function(A)
      for economy, inner in pairs { [false] = A.rows, [true] = math.min(A.rows, A.cols) } do
        local Q, R = qr(A, { economy = economy })
        near(Q * R, A)
        near(Q.H * Q, eye(inner))
        assert_zero_below(R, 0)
      end
    end)
  end)

  it("give the Hessenberg and Schur forms", function()
    each_matrix(true, function(A)
      for reduce, subdiagonals in pairs { [hess] = 1, [schur] = A.iscomplex and 0 or 1 } do
        for _, scale in ipairs(scales) do
          local Q, T = reduce(scale * A)
          near(Q * T * Q.H, scale * A)
          near(Q.H * Q, eye(A.rows))
          assert_zero_below(T, subdiagonals)
        end
      end
    end)
  end)
end)

describe("every function of a matrix", function()
  local names = "norm cond det inv solve rank eig svd qr hess schur jloss jminors issymplectic ishamiltonian "
    .. "isjtriangular isjhessenberg isunreduced trivialfactor"
  local function call(name, A)
    return _G[name](A, (name == "solve" or name == "trivialfactor") and eye(4) or nil)
  end

  it("refuses NaN and Inf by name, and what is not a matrix", function()
    for name in names:gmatch "%S+" do
      for word, value in pairs { NaN = 0 / 0, Inf = -math.huge } do
        local A = eye(4)
        A[3][2] = value
        refuses(name .. ": entry (3,2) is " .. word, call, name, A)
      end
      refuses(name .. ": expected a matrix", call, name, "A")
    end
    refuses("entry (2,1) is NaN", solve, eye(2), complex(1, matrix { 0, 0 / 0 }))
  end)

  it("leaves its argument alone", function()
    local A = gallery("symplectic", 4)
    local before = A:copy()
    for name in names:gmatch "%S+" do
      system.warnings(call, name, A)
      assert.equal(before, A)
    end
  end)

  it("passes over the info that follows an algorithm's result", function()
    local A = gallery "a6"
    local w = sreig(A)
    for _, f in ipairs { norm, cond, rank, diag } do
      assert.equal(f(w), f(sreig(A)))
    end
    assert.is_false(ishamiltonian(care(A, eye(6), eye(6))))
    refuses("not a table", norm, w, {})
  end)

  it("takes empty matrices", function()
    local E = zeros(0)
    assert.same({ 0, 0, 1, 0, 0, 0 }, { norm(E), cond(E), det(E), rank(E), trace(E), jloss(E) })
    assert.equal(E, inv(E))
    assert.equal(zeros(0, 1), eig(E))
    assert.equal(zeros(3, 2), solve(zeros(0, 3), zeros(0, 2)))
    assert.equal(eye(3), (qr(zeros(3, 0))))
  end)

  it("answers or refuses odd arguments, and LAPACK never complains", function()
    local out, err, status = system.run("", system.quote(system.root .. "/tests/matrices/odd_arguments.lua"))
    assert.same({ "survived\n", "", 0 }, { out, err, status })
  end)
end)
