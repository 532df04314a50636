--- What is timed: each of our functions, its peers, its targets, and how its accuracy is judged.
local peers = require "peers"
local srlab = require "srlab"

local function relative(difference, A)
  return srlab.norm(difference, "fro") / srlab.norm(A, "fro")
end

--- A seeded matrix of normal numbers.
local function general(order)
  srlab.seed(order)
  return srlab.randn(order, order)
end

local function hamiltonian(order)
  return peers.hamiltonian(general(order))
end

--- The real and imaginary parts in the first columns of a peer's result.
local function peer_values(X)
  local re, im = {}, {}
  for i = 1, X.rows do
    re[i], im[i] = X(i, 1), X(i, 2)
  end
  return re, im
end

--- The largest distance from one of dgeev's eigenvalues to its own partner among `re` and `im`, over the norm of A.
local function distance(A, reference, re, im)
  local want_re, want_im = peer_values(reference)
  local worst = 0
  for i = 1, A.rows do
    local nearest, where = math.huge, 1
    for k = 1, #re do
      local square = (re[k] - want_re[i]) ^ 2 + (im[k] - want_im[i]) ^ 2
      if square < nearest then
        nearest, where = square, k
      end
    end
    table.remove(re, where)
    table.remove(im, where)
    worst = math.max(worst, nearest)
  end
  return math.sqrt(worst) / srlab.norm(A)
end

local function judge_eigenvalues(A, theirs, w, info)
  local re, im, real, imaginary = {}, {}, srlab.real(w), srlab.imag(w)
  for i = 1, A.rows do
    re[i], im[i] = real(i, 1), imaginary(i, 1)
  end
  local reference = theirs.dgeev[1]
  local slicot = theirs.mb03xd and distance(A, reference, peer_values(theirs.mb03xd[1]))
  return distance(A, reference, re, im), slicot, info
end

local function judge_jhess(A, theirs, S, H, info)
  local Q, T = table.unpack(theirs.hess)
  return relative(A - S * H * srlab.jadj(S), A), relative(A - Q * T * Q.T, A), info
end

local function judge_sr(A, theirs, S, R, info)
  local Q, T = table.unpack(theirs.qr)
  return relative(A - S * R, A), relative(A - Q * T, A), info
end

---@class bench.Case
---@field name string as on the command line
---@field title string
---@field ours function
---@field input fun(order: integer): userdata
---@field peers string[] functions of the module "peers"; the fastest counts
---@field judge function returns our error, the peer's, and our info
---@field targets table<integer, number[]> the bound and the aim of the ratio of times, by order

---@type bench.Case[]
return {
  {
    name = "hamiltonian",
    title = "sreig, Hamiltonian",
    ours = srlab.sreig,
    input = hamiltonian,
    peers = { "dgeev", "mb03xd" },
    judge = judge_eigenvalues,
    targets = { [1000] = { 0.5, 0.2 } },
  },
  {
    name = "general",
    title = "sreig, general",
    ours = srlab.sreig,
    input = general,
    peers = { "dgeev" },
    judge = judge_eigenvalues,
    targets = { [500] = { 4, 1 } },
  },
  {
    name = "jhess",
    title = "jhess<cure=true>",
    ours = srlab.jhess:with { cure = true },
    input = general,
    peers = { "hess" },
    judge = judge_jhess,
    targets = { [12] = { 2, 1 }, [1000] = { 2, 1.2 } },
  },
  {
    name = "sr",
    title = "sr",
    ours = srlab.sr,
    input = general,
    peers = { "qr" },
    judge = judge_sr,
    targets = { [1000] = { 2.5, 1.5 } },
  },
}
