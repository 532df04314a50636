--- The `info` of an algorithm: a table whose costly fields are computed when first read.
--- Its items 1 to 3 are snapshots of the input and of the factors, so later changes to those do not show.
local info = {}

local function srlab()
  return require "srlab"
end

local function summary(name)
  return function(self)
    return require("srlab.algorithms.summary")[name](self)
  end
end

--- The metatable for the info of one algorithm.
---@param name string
---@param lazy table<string, fun(info: table): any>
---@return table
local function class(name, lazy)
  local keys = {}
  for key in pairs(lazy) do
    keys[#keys + 1] = key
  end
  return {
    __fields = keys, -- for completion
    __name = name .. " info",
    __tostring = summary(name),
    __index = function(self, key)
      if lazy[key] then
        self[key] = lazy[key](self)
      end
      return rawget(self, key)
    end,
    __pairs = function(self)
      local fields = {}
      for key in pairs(lazy) do
        fields[key] = self[key]
      end
      for key, value in next, self do
        fields[key] = type(key) == "string" and value or nil
      end
      return next, fields
    end,
  }
end

local function loss(self)
  return srlab().jloss(self[2][1])
end

local function similarity_residual(self)
  local A, S, H = self[1][1], self[2][1], self[3][1]
  return srlab().norm(A - S * H * srlab().jadj(S))
end

info.sr = class("sr", {
  loss = loss,
  residual = function(self)
    return srlab().norm(self[1][1] - self[2][1] * self[3][1])
  end,
})

info.jhess = class("jhess", { loss = loss, residual = similarity_residual })

--- The same call of sreig again, silently, with one more option on. Item 0 holds the options it had.
local function again(self, option)
  local given = { [option] = true }
  for key, value in pairs(self[0]) do
    given[key] = given[key] or value
  end
  return require("srlab.native").sreig(self[1][1], given)
end

info.sreig = class("sreig", {
  loss = function(self)
    local with_form = self[2] and self or select(2, again(self, "schur"))
    return with_form[2] and loss(with_form) or math.huge
  end,
  residual = function(self)
    if self[2] then
      return similarity_residual(self)
    end
    local w, more = again(self, "vectors")
    return srlab().norm(self[1][1] * more.vectors - more.vectors * srlab().diag(w))
  end,
})

info.care = class("care", {})

return info
