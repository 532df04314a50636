-- Runs busted inside srlab, so that the specs see its globals and its sanitizers:
--   build/srlab tests/spec.lua tests/AREA/NAME_spec.lua
local root = arg[0]:match("(.*)tests/spec%.lua$")
package.path = root .. "tests/?.lua;" .. package.path

-- Busted's TAP output loses the message of a syntax error.
for _, word in ipairs(arg) do
  if word:find("_spec%.lua$") then
    assert(loadfile(word))
  end
end

require "busted.runner" { standalone = false }
