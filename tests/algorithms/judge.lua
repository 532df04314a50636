-- Judges eigenvalues and eigenvectors by LAPACK and by residuals. The specs and bench/accuracy.lua share it.
local srlab = require "srlab"
local system = require "tests.support.system"

local judge = {}

local function list(column)
  return type(column) == "number" and { column } or column.T:totable()[1]
end

-- The real and the imaginary parts of a column, as two lists.
function judge.parts(w)
  return list(srlab.real(w)), list(srlab.imag(w))
end

local function column_norms(M)
  local norms = {}
  for j = 1, M.cols do
    norms[j] = srlab.norm(M(":", j))
  end
  return norms
end

-- LAPACK's eigenvalues, each with its condition number, the best conditioned first.
local function reference(A)
  local w, V, W = srlab.eig(A, { vectors = "both" })
  local re, im = judge.parts(w)
  local values = {}
  for j = 1, A.rows do
    local overlap = srlab.norm(W(":", j).H * V(":", j))
    values[j] = { re = re[j], im = im[j], cond = 1 / overlap }
  end
  table.sort(values, function(a, b)
    return a.cond < b.cond
  end)
  return values
end

-- The largest distance from LAPACK's eigenvalues, matched one to one, over norm(A) and the condition number.
function judge.error(A, w, norm)
  norm = norm or srlab.norm(A)
  norm = norm > 0 and norm or 1
  local re, im = judge.parts(w)
  assert(#re == A.rows)
  local worst = 0
  for _, value in ipairs(reference(A)) do
    local nearest, least = nil, math.huge
    for i = 1, #re do
      local distance = ((re[i] - value.re) / norm) ^ 2 + ((im[i] - value.im) / norm) ^ 2
      if distance < least then
        nearest, least = i, distance
      end
    end
    re[nearest], im[nearest] = re[#re], im[#im]
    re[#re], im[#im] = nil, nil
    worst = math.max(worst, math.sqrt(least) / value.cond)
  end
  return worst
end

-- The largest norm(Ax - wx) / (norm(A) norm(x)).
function judge.residual(A, w, V, norm)
  norm = norm or srlab.norm(A)
  local residuals, sizes = column_norms(A * V - V * srlab.diag(w)), column_norms(V)
  local worst = 0
  for j = 1, V.cols do
    assert(math.abs(sizes[j] - 1) < 1e-13, "an eigenvector does not have norm 1")
    worst = math.max(worst, residuals[j] / (norm > 0 and norm or 1))
  end
  return worst
end

-- Whether the negative and the conjugate of each eigenvalue are there too, exactly and as often.
function judge.paired(w)
  local re, im = judge.parts(w)
  local count = {}
  local function key(x, y)
    return ("%a %a"):format(x + 0.0, y + 0.0)
  end
  for i = 1, #re do
    count[key(re[i], im[i])] = (count[key(re[i], im[i])] or 0) + 1
  end
  for i = 1, #re do
    local own = count[key(re[i], im[i])]
    if count[key(-re[i], -im[i])] ~= own or count[key(re[i], -im[i])] ~= own then
      return false
    end
  end
  return true
end

-- Runs sreig on `count` seeded matrices of a family, with the orders in turn, and sums up how it did.
function judge.family(family, orders, count, options)
  options = options or { vectors = true }
  local sum = { count = count, error = 0, residual = 0, fallbacks = 0, unpaired = 0, sweeps = 0, pairs = 0 }
  for k = 1, count do
    srlab.seed(k)
    local A = family.make(orders[(k - 1) % #orders + 1])
    local norm = srlab.norm(A)
    local warnings, w, info = system.warnings(srlab.sreig, A, options)
    assert(not info.fallback or warnings:find "fallback", "a fallback gave no warning")
    local error = judge.error(A, w, norm)
    if error >= sum.error then
      sum.error, sum.worst = error, ("seed %d, order %d"):format(k, A.rows)
    end
    sum.residual = math.max(sum.residual, info.vectors and judge.residual(A, w, info.vectors, norm) or 0)
    sum.fallbacks = sum.fallbacks + (info.fallback and 1 or 0)
    sum.unpaired = sum.unpaired + (info.hamiltonian and not judge.paired(w) and 1 or 0)
    sum.sweeps, sum.pairs = sum.sweeps + info.iterations, sum.pairs + A.rows // 2
  end
  return sum
end

return judge
