--- Help on every function and topic.
local lazy = require "srlab.lazy"

local help = {}

--- Prints the help on a function, a name, a group or a word; with no subject, an overview.
---@type fun(subject?: any)
help.help = lazy("srlab.help.help", "help")

return help
