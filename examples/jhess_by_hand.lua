-- JHESS, the reduction A = S H S^J to J-Hessenberg form, written out on a workbench.
--
--   srlab examples/jhess_by_hand.lua           checks it against the built-in jhess
--   > jhess_by_hand = dofile "examples/jhess_by_hand.lua"
--   > step(jhess_by_hand, gallery "a12")       steps through it; `list` shows this file

local TAU = 1e4 -- from this ratio of target to pivot on, a stage is cured
local MOST_CURES = 20

-- Of the rows k..n and n+k..2n of a column, leaves only row k. These moves are orthogonal.
local function compress(w, n, k, col)
  for i = n, k, -1 do
    w:givens(i, col) -- annihilates (n+i, col)
  end
  w:householder(k, col) -- annihilates (k+1:n, col)
end

local function jhess_by_hand(A)
  local w, n = workbench(A), A.rows // 2
  local j, cures = 1, 0
  while j < n do
    compress(w, n, j + 1, j)
    local target, pivot = w.A(j + 1, j), w.A(n + j, j)
    if math.abs(target) > TAU * math.abs(pivot) then
      cures = cures + 1
      assert(cures <= MOST_CURES, "no cure helps")
      w:note(("Stage %d breaks down: the pivot is %.2g."):format(j, pivot))
      w:cure()
      j = w.stage -- a cure may send us back to an earlier stage
    else
      w:gauss(j, j) -- annihilates (j+1, j); the one move that divides
      compress(w, n, j + 1, n + j)
      j = j + 1
    end
  end
  return w.S, w.A
end

local A = gallery "a12"
local S, H = jhess_by_hand(A)
local _, built_in = jhess(A, { cure = true })
local report = "On a12 the residual is %.1e, and H differs from the built-in one by %g."
print(report:format(norm(A - S * H * jadj(S)), norm(H - built_in)))

return jhess_by_hand
