--- Tells srlab's values apart.
local options = require "srlab.options"

local values = {}

--- The name of a value's class, such as "matrix", "trace" or "sreig info"; else its Lua type.
---@param value any
---@return string
function values.kind(value)
  local meta = debug.getmetatable(value)
  return meta and rawget(meta, "__name") or type(value)
end

--- A value as an error names it.
---@param value any
---@return string
function values.show(value)
  if type(value) == "string" then
    return options.show(require("srlab.teaching.text").line(value, 40))
  end
  return (type(value) == "table" or type(value) == "userdata") and "a " .. values.kind(value) or options.show(value)
end

--- Refuses anything but a matrix as the first argument of `who`.
---@param who string
---@param A any
function values.check_matrix(who, A)
  if values.kind(A) ~= "matrix" then
    error(("%s: the first argument must be a matrix, not %s."):format(who, values.show(A)), 0)
  end
end

--- Refuses a file name that does not promise SVG.
---@param who string
---@param path string
function values.check_svg(who, path)
  if not path:lower():find "%.svg$" then
    error(("%s: pictures are written as SVG, so file must end in .svg, unlike %s."):format(who, values.show(path)), 0)
  end
end

return values
