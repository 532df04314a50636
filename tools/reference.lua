-- Writes docs/reference.md from the help: ./dev run tools/reference.lua
local text = require "srlab.help.reference"()
local file <close> = assert(io.open(arg[0]:gsub("[^/]*$", "") .. "../docs/reference.md", "w"))
assert(file:write(text))
assert(file:flush())
