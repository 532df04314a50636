-- Measures the accuracy of sreig and care, and rewrites the tables of docs/accuracy.md.
-- Run it from the top folder: ./dev run bench/accuracy.lua
local carex = require "tests.algorithms.carex"
local families = require "tests.algorithms.families"
local judge = require "tests.algorithms.judge"
local system = require "tests.support.system"

local PAGE = "docs/accuracy.md"

local function row(...)
  return "| " .. table.concat({ ... }, " | ") .. " |"
end

local function tabulated(heads, rows)
  return row(table.unpack(heads)) .. "\n" .. ("|---"):rep(#heads) .. "|\n" .. table.concat(rows, "\n")
end

local function figure(x)
  return x == 0 and "0" or (("%.0e"):format(x):gsub("e%+?(%-?)0*(%d)", "e%1%2"))
end

local function eigenvalues()
  local rows = {}
  local function add(family, orders, count)
    local sum = judge.family(family, orders, count)
    local span = orders[1] .. (#orders > 1 and " to " .. orders[#orders] or "")
    local sweeps = ("%.1f"):format(sum.sweeps / sum.pairs)
    rows[#rows + 1] = row(family.name, span, count, figure(sum.error), figure(sum.residual), sum.fallbacks, sweeps)
  end
  for _, family in ipairs(families.random) do
    add(family, families.SMALL, 1000)
    add(family, { 500 }, 10)
  end
  for _, family in ipairs(families.hard) do
    add(family, families.HARD, 5 * #families.HARD)
  end
  return tabulated({ "Family", "Orders", "Matrices", "Error", "Residual", "Fallbacks", "Sweeps a pair" }, rows)
end

local SCIPY = [[
import sys, numpy, scipy.linalg
data = [numpy.load(sys.argv[1] + "/%d.npy" % k) for k in (1, 2, 3, 4)]
numpy.save(sys.argv[1] + "/X.npy", scipy.linalg.solve_continuous_are(*data))
]]

--- SciPy's X, or nothing if it fails.
local function by_scipy(example)
  local folder = system.scratch()
  for k = 1, 4 do
    writematrix(("%s/%d.npy"):format(folder, k), example[k])
  end
  local arguments = (" -c %s %s"):format(system.quote(SCIPY), system.quote(folder))
  local _, errors, status = system.shell("python3" .. arguments .. " || /usr/bin/python3" .. arguments)
  local X = status == 0 and readmatrix(folder .. "/X.npy") or nil
  system.shell("rm -r " .. system.quote(folder))
  assert(X or not errors:find "scipy'%s*$", "the comparison needs SciPy")
  return X
end

local function equations()
  local rows = {}
  for _, example in ipairs(carex.examples()) do
    assert(#example > 0, "the CAREX data must be in ../shared/data/carex")
    local _, X, info = system.warnings(care, table.unpack(example))
    local residual, rightmost = carex.judge(example, X)
    local peer = by_scipy(example)
    rows[#rows + 1] = row(
      example.name,
      X.rows,
      figure(residual),
      peer and figure((carex.judge(example, peer))) or "fails",
      example[5] and figure(norm(X - example[5]) / norm(X)) or "",
      ("%.2g"):format(rightmost),
      info.fallback and "yes" or "no"
    )
  end
  return tabulated({ "Example", "n", "Residual", "SciPy's", "Error in X", "Slowest mode", "Fallback" }, rows)
end

local text = system.read(PAGE)
for name, measure in pairs { eigenvalues = eigenvalues, equations = equations } do
  local lines = measure()
  print(lines .. "\n")
  text = text:gsub(("(<!%%-%%- %s %%-%%->\n).-(<!%%-%%- end)"):format(name), function(opening, closing)
    return opening .. lines .. "\n" .. closing
  end)
end
system.write(PAGE, text)
