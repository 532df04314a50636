local checks = require "matrices.checks"
local near, refuses = checks.near, checks.refuses

-- The value of an expression in A and B.
local function evaluate(expression, A, B)
  return load("local A, B = ...; return " .. expression)(A, B)
end

describe("operators", function()
  local A, i = matrix "1 2; 3 4", complex(0, 1)

  it("add, subtract, negate and scale", function()
    assert.equal(matrix "2 5; 5 8", A + A.T)
    assert.equal(matrix "0 -1; -2 -3", 1 - A)
    assert.equal(0 - A, -A)
    assert.equal(A + A, matrix(2) * A)
    assert.equal(matrix "0.5 1; 1.5 2", A / 2)
    assert.equal(complex(A, A), A + i * A)
    assert.equal(complex(0, -A), A / i)
    assert.equal(complex(math.huge, 2), 2 * complex(math.huge, 1))
  end)

  it("multiply as the sum of products does", function()
    checks.real_and_complex(function(draw)
      local X, Y = draw(3, 4), randn(4, 2)
      local expected = complex(zeros(3, 2))
      for row = 1, 3 do
        for col = 1, 2 do
          for k = 1, 4 do
            expected[row][col] = expected(row, col) + X(row, k) * Y(k, col)
          end
        end
      end
      near(X * Y, expected)
      near(Y.T * X.T, expected.T)
    end)
    assert.equal(zeros(2, 3), zeros(2, 0) * zeros(0, 3))
  end)

  it("transpose with and without conjugating", function()
    local Z = complex(randn(19, 35), randn(19, 35))
    assert.equal(Z(18, 34), Z.T(34, 18))
    assert.equal(conj(Z).T, Z.H)
    assert.equal(Z, Z.H.H)
  end)

  it("divide on the right", function()
    checks.real_and_complex(function(draw)
      local X, B = draw(2, 4), draw(4)
      near(X * B / B, X, 1e-12)
    end)
  end)

  it("raise to powers", function()
    assert.equal(A * A * A * A * A, A ^ 5)
    assert.equal(eye(2), A ^ 0)
    assert.is_false(rawequal(A, A ^ 1))
    near(A ^ -2 * A * A, eye(2))
    assert.equal(eye(4), J(2) ^ math.mininteger)
    assert.equal(-1, (i ^ 2)(1))
    assert.equal(2 * i, matrix(-4) ^ 0.5)
    near(math.exp(1) ^ (math.pi * i), -1)
  end)

  it("compare shape and contents", function()
    assert.is_true(A == complex(A))
    assert.is_true(zeros(2) == -zeros(2))
    assert.is_false(ones(2, 1) == ones(1, 2))
    assert.is_false(zeros(0, 1) == zeros(1, 0))
    assert.is_false(A == complex(A, 1e-300))
    assert.is_false(matrix(0 / 0) == matrix(0 / 0))
    assert.is_false(A == io.stdout)
    assert.is_true(ones(1, 2) * ones(2, 1) > 1)
  end)

  it("join with text", function()
    assert.equal("z = 1 + 2i", "z = " .. complex(1, 2))
  end)

  it("name what does not fit", function()
    refuses("A + B: the sizes 2x2 and 3x3 differ", evaluate, "A + B", A, eye(3))
    refuses("A is 2x2 and B is 3x1", evaluate, "A * B", A, ones(3, 1))
    refuses("inv(B)", evaluate, "1 / A", A)
    refuses("singular", evaluate, "A / B", A, ones(2))
    refuses("whole number, not 0.5", evaluate, "A ^ 0.5", A)
    refuses("square", evaluate, "A ^ 2", ones(2, 3))
    refuses("got nil", evaluate, "A - B", A)
    refuses("matrix{...}", evaluate, "A * B", A, { 1, 2 })
    refuses("only real numbers have an order", evaluate, "A < 1", A)
    refuses("only real numbers have an order", evaluate, "A <= 1", i)
  end)
end)

describe("real, imag, abs and conj", function()
  it("take matrices, numbers and complex scalars", function()
    local z = complex(3, -4)
    assert.same({ 3, -4, 5 }, { real(z), imag(z), abs(z) })
    assert.same({ -2, 0, 2, -2 }, { real(-2), imag(-2), abs(-2), conj(-2) })
    assert.equal(matrix { 5, 1 }, abs(matrix { z, -1 }))
    assert.equal(zeros(2), imag(ones(2)))
    near(abs(z * 1e300), 5e300)
    refuses("real part is 2x2, but the imaginary part is 3x3", complex, eye(2), eye(3))
  end)
end)
