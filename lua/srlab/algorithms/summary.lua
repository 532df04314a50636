--- How each `info` prints.
local summary = {}

local LISTED_CURES = 4

local function counted(count, noun)
  return ("%s %s%s"):format(count == 0 and "no" or count, noun, count == 1 and "" or "s")
end

local function cure_line(cure)
  local cause = cure.ratio == math.huge and "breakdown"
    or cure.ratio == 0 and "too many digits lost"
    or ("ratio %.2g"):format(cure.ratio)
  local from = cure.top < cure.stage and (" from stage %d"):format(cure.top) or ""
  return ("  stage %d: %s, cured by %s%s"):format(cure.stage, cause, cure.strategy, from)
end

local function lines_with_cures(heading, cures)
  local lines = { heading }
  for i = 1, math.min(#cures, LISTED_CURES) do
    lines[#lines + 1] = cure_line(cures[i])
  end
  if #cures > LISTED_CURES then
    lines[#lines + 1] = ("  and %d more in info.cures"):format(#cures - LISTED_CURES)
  end
  return table.concat(lines, "\n")
end

local function with_fallback(text, info)
  return info.fallback and ("%s\n  finished by LAPACK: %s"):format(text, info.fallback) or text
end

local function errors(info)
  return ("residual %.2g, loss of J-orthogonality %.2g"):format(info.residual, info.loss)
end

---@param info table
---@return string
function summary.sr(info)
  return ("%s: %s"):format(info.method, errors(info))
end

---@param info table
---@return string
function summary.jhess(info)
  return lines_with_cures(("%s: %s, %s"):format(info.method, counted(#info.cures, "cure"), errors(info)), info.cures)
end

---@param info table
---@return string
function summary.sreig(info)
  local kind = info.hamiltonian and " on a Hamiltonian matrix" or ""
  local work = counted(info.iterations, "sweep") .. ", " .. counted(#info.cures, "cure")
  local text = ("%s SR%s: %s, error about %.1g"):format(info.method, kind, work, info.error)
  return with_fallback(text, info)
end

---@param info table
---@return string
function summary.care(info)
  local rightmost = require("srlab").real(info.eigenvalues(info.eigenvalues.rows))
  local text = "%s, %s, normalised residual %.1g\n  the closed-loop eigenvalues have real parts up to %.4g"
  local work = counted(info.iterations, "SR sweep")
  return with_fallback(text:format(work, counted(info.steps, "Newton step"), info.residual, rightmost), info)
end

return summary
