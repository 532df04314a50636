-- A sweep over tau: which threshold for a near-breakdown gives the least error?
--
--   srlab examples/tau_sweep.lua [FOLDER]      writes tau_sweep.csv and tau_sweep.svg there
--
-- Each matrix has a near-breakdown of a known ratio. A tau above that ratio lets it through, at a cost of about
-- eps ratio^2. A tau below it has it cured.

local folder = arg and arg[1] or "."
local ORDER, TRIALS = 12, 21
local RATIOS = { 1e3, 1e5, 1e7 }

local function median(list)
  table.sort(list)
  return list[(#list + 1) // 2]
end

-- The medians of the relative residual and of the number of cures. Every tau sees the same matrices.
local function measure(ratio, tau)
  local residuals, cures = {}, {}
  seed(1)
  for trial = 1, TRIALS do
    local A = gallery("breakdown", ORDER, { stage = 3, ratio = ratio })
    local row = compare<quiet=true>(A, jhess<cure=true, tau=tau>)[1] -- the row takes the warnings too
    residuals[trial], cures[trial] = row.residual / norm(A), row.cures
  end
  return median(residuals), median(cures)
end

local taus, curves, labels = {}, {}, {}
for k = 1, 8 do
  taus[k] = 3 * 10 ^ k
end

local csv <close> = assert(io.open(folder .. "/tau_sweep.csv", "w"))
csv:write "ratio,tau,residual,cures\n"
for i, ratio in ipairs(RATIOS) do
  curves[i], labels[i] = {}, ("ratio %.0e"):format(ratio)
  for k, tau in ipairs(taus) do
    local residual, cures = measure(ratio, tau)
    curves[i][k] = residual
    csv:write(("%g,%g,%.3e,%d\n"):format(ratio, tau, residual, cures))
  end
end

local draw = plot<log="xy", title="Error against tau", xlabel="tau", ylabel="relative residual", labels=labels>
draw(taus, curves)
draw<file=folder .. "/tau_sweep.svg">(taus, curves)
print(("Wrote tau_sweep.csv and tau_sweep.svg in %s"):format(folder))
