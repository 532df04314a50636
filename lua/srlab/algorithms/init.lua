--- The algorithms, their options, and the paper's functions that generate transformations.
local infos = require "srlab.algorithms.info"
local native = require "srlab.native"
local options = require "srlab.options"
local watch = require "srlab.algorithms.watch"

local MOST = 1000000000
local LARGEST = 1.7e308

local tau = {
  name = "tau",
  type = "number",
  min = 1,
  default = "max(1e4, 20 n^1.5)",
  doc = "the ratio |target/pivot| from which a stage is a near-breakdown",
}
local trace = { name = "trace", values = { false, true }, doc = "print every frame as the call runs" }
local fallback =
  { name = "fallback", values = { true, false }, doc = "after a failure finish with LAPACK; false raises" }
local block = {
  name = "block",
  type = "integer",
  min = 2,
  max = MOST,
  default = "2",
  doc = 'the order of the reflector of cure="householder"',
}

local function bound(name, default, doc)
  return { name = name, type = "integer", min = 0, max = MOST, default = default, doc = doc }
end

local function free(name, method, default)
  local doc = ("the free %s of %s"):format(name, method)
  return { name = name, type = "number", min = -LARGEST, max = LARGEST, default = default, doc = doc }
end

local function cure(first, second)
  local values = { first, second, "givens", "householder", "restart", "transvection", "random" }
  return { name = "cure", values = values, doc = "how to get past a breakdown or a near-breakdown" }
end

--- Refuses an option that the other options would leave without effect.
local function check_use(who, given)
  if (given.rho or given.mu) and given.method ~= "srsh" and given.method ~= "jhsh" then
    local method = who == "sr" and "srsh" or "jhsh"
    error(('%s: rho and mu are free only with method="%s"; the others choose their own.'):format(who, method), 0)
  elseif given.block and given.block ~= 2 and given.cure ~= "householder" then
    error(('%s: block is the order of a reflector, so it needs cure="householder".'):format(who), 0)
  end
end

--- `run`, shown to a recorder or by trace=true when there is one.
local function watched(name, run)
  return function(A, given)
    if given.trace or watch.observer then
      return watch.call(name, run, A, given)
    end
    return run(A, given)
  end
end

--- The `run` of sr or jhess.
local function decomposition(name)
  local compute, Info = native[name], infos[name]
  return watched(name, function(A, given, log, on_step)
    check_use(name, given)
    local S, reduced, info, trouble = compute(A, given, log, on_step)
    if trouble then
      require("srlab.algorithms.trouble").report(name, A, trouble, given, info.cures)
    end
    return S, reduced, setmetatable(info, Info)
  end)
end

local function eigenvalues(A, given, log, on_step)
  check_use("sreig", given)
  local w, info, trouble = native.sreig(A, given, log, on_step)
  if trouble then
    require("srlab.algorithms.eigen_trouble").report(A, trouble, given, info)
  end
  info[0] = given
  return w, setmetatable(info, infos.sreig)
end

local algorithms = {}

---@type fun(A: userdata, options?: table): userdata, userdata, table
algorithms.sr = options.define {
  name = "sr",
  arity = 1,
  options = {
    { name = "method", values = { "srdeco", "srsh", "srosh", "srmsh" }, doc = "the transformations to use" },
    { name = "economy", values = { false, true }, doc = "for a 2n x 2k matrix, give a 2n x 2k S and a 2k x 2k R" },
    tau,
    free("rho", "srsh", "sign(a1) max|a|"),
    free("mu", "srsh", "a1 + the largest entry to annihilate"),
    trace,
  },
  run = decomposition "sr",
}

---@type fun(A: userdata, options?: table): userdata, userdata, table
algorithms.jhess = options.define {
  name = "jhess",
  arity = 1,
  options = {
    { name = "method", values = { "jhess", "jhsh", "jhosh", "jhmsh", "jhmsh2" }, doc = "the transformations to use" },
    cure(false, true),
    block,
    tau,
    bound("maxcures", "20 + 2n", "the most cures to try"),
    free("rho", "jhsh", "sign(a1) max|a|"),
    free("mu", "jhsh", "a1 + the largest entry to annihilate"),
    trace,
  },
  run = decomposition "jhess",
}

---@type fun(A: userdata, options?: table): userdata, table
algorithms.sreig = options.define {
  name = "sreig",
  arity = 1,
  options = {
    { name = "method", values = { "implicit", "explicit", "basic" }, doc = "how a sweep is done" },
    { name = "vectors", values = { false, true }, doc = "fill info.vectors with the eigenvectors" },
    { name = "schur", values = { false, true }, doc = "fill info.S and the block J-triangular info.T" },
    { name = "refine", values = { true, false }, doc = "refine against A; false shows the bare SR algorithm" },
    fallback,
    cure(true, false),
    block,
    tau,
    bound("maxcures", "50 + 10n", "the most cures to try"),
    bound("maxiter", '150 + 30n, or 5000 for "basic"', "the most sweeps to do"),
    trace,
  },
  run = watched("sreig", eigenvalues),
}

---@type fun(A: userdata, B: userdata, Q: userdata, R?: userdata|number, options?: table): userdata, table
algorithms.care = options.define {
  name = "care",
  arity = 4,
  spare = native.Matrix,
  options = { fallback, tau, trace },
  run = require "srlab.lazy"("srlab.algorithms.care", "run"),
}

for _, name in ipairs { "vlg", "vlh", "gal", "sh1", "sh2", "osh1", "osh2" } do
  algorithms[name] = native[name]
end

return algorithms
