local families = require "tests.algorithms.families"
local judge = require "tests.algorithms.judge"

local function check(sum)
  assert.is_true(sum.error <= 1e-12, ("error %g at %s"):format(sum.error, sum.worst))
  assert.is_true(sum.residual <= 1e-12, ("residual %g"):format(sum.residual))
  assert.equal(0, sum.unpaired)
  return sum
end

for _, family in ipairs(families.random) do
  describe("sreig on " .. family.name .. " matrices", function()
    it("is as accurate as LAPACK on 1,000 of order 2 to 100, and at most 1% fall back", function()
      assert.is_true(check(judge.family(family, families.SMALL, 1000)).fallbacks <= 10)
    end)

    it("is so at order 500", function()
      assert.equal(0, check(judge.family(family, { 500 }, 1)).fallbacks)
    end)

    it("is so where it may stop early, with no vectors asked for", function()
      assert.equal(0, check(judge.family(family, { 66, 68, 80, 100, 128, 150, 200, 500 }, 8, {})).fallbacks)
    end)

    it("is so with explicit sweeps", function()
      assert.equal(0, check(judge.family(family, { 4, 6, 8, 12, 20, 30 }, 30, { method = "explicit" })).fallbacks)
    end)
  end)
end

describe("sreig is as accurate as LAPACK on the hard family", function()
  for _, family in ipairs(families.hard) do
    it(family.name, function()
      check(judge.family(family, families.HARD, 2 * #families.HARD))
      check(judge.family(family, { 70 }, 1, {}))
    end)
  end
end)
