local system = require "tests.support.system"

local function unit(order, i)
  return eye(order)(":", i)
end

local function assert_close(expected, actual)
  assert.is_true(norm(expected - actual) <= 1e-13 * math.max(1, norm(expected)), tostring(actual))
end

describe("the paper's functions", function()
  local a
  before_each(function()
    seed(5)
    a = randn(8, 1)
  end)

  it("vlg annihilates a(n+k) orthogonally", function()
    local c, s, T = vlg(2, a)
    assert.near(0, (T * a)(6), 1e-15)
    assert.same({ c, s }, { T(2, 2), T(2, 6) })
    assert_close(eye(8), T.T * T)
    assert.is_true(issymplectic(T))
  end)

  it("vlh annihilates a(k+1..n) by the same reflector in both halves", function()
    local beta, w, T = vlh(2, a)
    assert_close(zeros(2, 1), (T * a)("3:4", 1))
    assert_close(eye(3) - beta * w * w.T, T("2:4", "2:4"))
    assert.equal(T("1:4", "1:4"), T("5:8", "5:8"))
  end)

  it("vlh takes sign(0) = 1, and is the identity with nothing to annihilate", function()
    assert_close(matrix "-5; 0; 0; 0; 0; 0", select(3, vlh(1, matrix "0 3 4 0 0 0")) * matrix "0; 3; 4; 0; 0; 0")
    assert.equal(eye(4), select(3, vlh(1, matrix "2 0 1 1")))
  end)

  it("gal annihilates a(k+1), whatever a(k) is", function()
    a[2][1], a[7][1] = 0, 0
    local nu, T = gal(2, a)
    assert.equal(-a(3) / a(6), nu)
    assert.near(0, (T * a)(3), 1e-15)
    assert.near(math.abs(nu) + math.sqrt(1 + nu ^ 2), cond(T), 1e-13)
    assert.is_true(issymplectic(T))
  end)

  it("sh1 and osh1 map a to rho e1", function()
    for rho, results in pairs { [2.5] = { sh1(a, 2.5) }, [norm(a) * a(1) / math.abs(a(1))] = { osh1(a) } } do
      local c, v, T = table.unpack(results)
      assert_close(rho * unit(8, 1), T * a)
      assert_close(eye(8) + c * v * v.T * J(4), T)
    end
  end)

  it("sh2 and osh2 fix e1 and map a to mu e1 + a(n+1) e(n+1)", function()
    local xi = norm(a({ 2, 3, 4, 6, 7, 8 }, 1))
    for mu, results in pairs { [-3] = { sh2(a, -3) }, [a(1) + xi] = { osh2(a) } } do
      local c, v, T = table.unpack(results)
      assert_close(mu * unit(8, 1) + a(5) * unit(8, 5), T * a)
      assert_close(unit(8, 1), T * unit(8, 1))
      assert_close(eye(8) + c * v * v.T * J(4), T)
    end
    assert.near(1 / (a(5) * (-3 - a(1))), sh2(a, -3), 1e-14)
    assert.equal(eye(4), select(3, osh2(matrix "1 0 2 0")))
  end)

  it("take a row of a matrix", function()
    assert.equal(vlg(1, a), (vlg(1, a.T[1])))
  end)

  it("do not depend on the scale", function()
    for _, scale in ipairs { 1e-200, 1e200 } do
      assert_close(select(3, vlh(1, a)), select(3, vlh(1, a * scale)))
      assert_close(select(3, vlg(1, a)), select(3, vlg(1, a * scale)))
      assert_close(select(3, osh1(a)), select(3, osh1(a * scale)))
      assert_close(select(3, osh2(a)), select(3, osh2(a * scale)))
    end
  end)

  it("break down at a zero pivot", function()
    local x = matrix "1 2 0 3"
    for _, call in ipairs { { gal, 1, x }, { sh1, x }, { osh1, x }, { sh2, x }, { osh2, x } } do
      local message, failure = system.failure(table.unpack(call))
      assert.equal("breakdown", failure.kind)
      assert.matches("pivot", message)
    end
  end)

  it("name what is wrong with their arguments", function()
    assert.matches("k = 5 is out of range", (system.failure(vlg, 5, a)))
    assert.matches("odd", (system.failure(osh1, matrix "1 2 3")))
    assert.matches("vector", (system.failure(vlh, 1, eye(2))))
    assert.matches("NaN", (system.failure(gal, 1, matrix { { 1, 0 / 0, 1, 1 } })))
  end)
end)
