--- Keeping track of a session.
local lazy = require "srlab.lazy"

local shell = {}

--- Lists the user's variables.
---@type fun()
shell.who = lazy("srlab.shell.who", "who")

--- Starts to append a transcript to a file; with no path, stops.
---@type fun(path?: string|false)
shell.diary = lazy("srlab.shell.diary", "diary")

return shell
