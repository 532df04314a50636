--- Stands in for a function whose module is loaded at its first call, so that start-up stays short.
---@param module string
---@param field string
---@return function
return function(module, field)
  local loaded
  return function(...)
    loaded = loaded or require(module)[field]
    return loaded(...)
  end
end
