-- Shows luacheck the plain Lua behind the f<key=value> syntax.
--   srlab tools/rewrite.lua FILE             prints the file, rewritten
--   srlab tools/rewrite.lua --list FILE...   names the files that the rewriter changes
local rewrite = require("srlab.native").rewrite or tostring

local function read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

if arg[1] == "--list" then
  for k = 2, #arg do
    local source = read(arg[k])
    if rewrite(source) ~= source then
      print(arg[k])
    end
  end
else
  io.write((rewrite(read(arg[1]))))
end
