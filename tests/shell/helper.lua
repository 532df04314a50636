-- What the shell's specs share.
local assert = require "luassert"
local system = require "support.system"

local helper = {}

helper.srlab = system.quote(system.srlab)

-- What piped lines print. They must all go well.
function helper.output(lines, arguments, environment)
  local out, err, status = system.run(lines, arguments, environment)
  assert.same({ "", 0 }, { err, status })
  return out
end

-- The errors of piped lines, of which one must fail, and what they print.
function helper.errors(lines, arguments, environment)
  local out, err, status = system.run(lines, arguments, environment)
  assert.equal(1, status, err)
  return err, out
end

-- A new folder with files, given as a table from their paths to their text.
function helper.folder(files)
  local folder = system.scratch()
  for path, text in pairs(files) do
    if path:find "/" then
      system.shell("mkdir -p " .. system.quote(folder .. "/" .. path:match "^(.*)/"))
    end
    system.write(folder .. "/" .. path, text)
  end
  return folder
end

-- Runs srlab in a folder; returns as system.run does.
function helper.run_in(folder, arguments, lines)
  return system.shell(("cd %s && %s %s"):format(system.quote(folder), helper.srlab, arguments), lines)
end

-- Whether the tests that need a terminal can run.
function helper.has_tmux()
  return select(3, system.shell "command -v tmux") == 0
end

-- A terminal that shows srlab's first prompt.
function helper.terminal(settings)
  local terminal = require "support.tmux"(settings)
  terminal:wait ">$"
  return terminal
end

return helper
