local system = require "tests.support.system"

local function with_entry(value)
  local A = eye(4)
  A[2][3] = value
  return A
end

for name, f in pairs { sr = sr, jhess = jhess, sreig = sreig } do
  describe(name .. " names the cause of", function()
    for _, case in ipairs {
      { "an odd order", "odd", eye(3) },
      { "a wide matrix", "2x4", zeros(2, 4) },
      { "an empty matrix", "empty", zeros(0, 0) },
      { "complex input", "complex", complex(eye(2), eye(2)) },
      { "NaN", "%(2,3%) is NaN", with_entry(0 / 0) },
      { "Inf", "%(2,3%) is Inf", with_entry(-math.huge) },
      { "no argument", "matrix" },
      { "a table", "matrix{", { { 1, 2 }, { 3, 4 } } },
      { "a string", "matrix", "a6" },
      { "a misspelt option", 'did you mean "method"', eye(2), { metod = "x" } },
      { "a bad value", "tau must be a number", eye(2), { tau = "big" } },
      { "options that are no table", "options must be a table", eye(2), true },
    } do
      it(case[1], function()
        assert.matches("^" .. name .. ": .*" .. case[2], (system.failure(f, case[3], case[4])))
      end)
    end
  end)
end

describe("entries near the limits of double precision", function()
  it("give the right result or an error about overflow", function()
    seed(1)
    local A = randn(6)
    A = A / norm(A, 1)
    for _, f in ipairs { sr, jhess } do
      local S = f(A)
      for _, scale in ipairs { 1e-300, 1e300, 1.7e308 } do
        local ok, warnings, scaled = pcall(system.warnings, f, A * scale)
        assert.is_true(ok and norm(scaled - S) <= 1e-9 * norm(S) or not ok and warnings.kind == "overflow")
      end
    end
    assert.is_true(norm(sreig(A * 1.7e308) / 1.7e308 - sreig(A)) <= 1e-14)
    assert.equal("overflow", select(2, system.failure(sreig, ones(4, 4) * 1e308)).kind)
  end)
end)
