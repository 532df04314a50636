--- The loop that reads statements and runs them, at a terminal or from a pipe.
local errors = require "srlab.shell.errors"
local input = require "srlab.input"
local parse = require "srlab.shell.parse"
local statement = require "srlab.shell.statement"
local term = require "srlab.term"

local prompt = {}

local shell = package.loaded["srlab.shell.native"]

--- The code that a word stands for when it is alone on its line; false to leave.
local WORDS = {
  help = "require 'srlab'.help()",
  who = "require 'srlab'.who()",
  whos = "require 'srlab'.who()",
  clear = "error('clear: x = nil forgets a variable, and Ctrl-L clears the screen.', 0)",
  clc = "error('clc: Ctrl-L clears the screen.', 0)",
  quit = false,
  exit = false,
}
local SETTINGS = { complete = input.complete, history = "history", remember = false }

--- Reports the error of a statement. Ctrl-C ends here if a person is typing, and goes on up if not.
---@param sentence string
function prompt.report(sentence)
  if shell and shell.interrupted() then
    if not input.is_interactive() then
      error("interrupted", 0)
    end
    shell.calm()
    input.discard()
    io.stdout:flush()
    io.stderr:write "\n" -- after the ^C that the terminal shows
    sentence = "interrupted"
  elseif shell and shell.mid_line() then
    io.stdout:write "\n"
  end
  errors.report(sentence)
end

--- The Lua for the few things that people type which are not Lua: `?jhess`, `help jhess`, `who`.
--- Nil for `quit` and `exit`.
local function spelt_out(line)
  local topic = line:match "^%s*%?+(.*)" or line:match "^%s*help%s+([%a_][%w_:.]*)%s*$" or line:match "^([%w_]+)%?+%s*$"
  if topic then
    return ("require 'srlab'.help(%q)"):format(topic)
  end
  local word = line:match "^%s*(%l+)%s*$" or line:match "^%s*(%l+)%(%)%s*$"
  if WORDS[word] == nil or require("srlab.workspace").variables()[word] ~= nil then
    return (line:gsub("^=", "return "))
  end
  return WORDS[word] or nil
end

local function read_line(sign, always_prompt)
  if always_prompt and not input.is_interactive() then
    io.stdout:write(sign, " ")
  end
  local painted = term.paint("1;32", sign, term.is_terminal(1) and 1 or 2) .. " "
  local line, event = input.read(painted, SETTINGS)
  if line and input.on_echo and not input.is_interactive() then
    input.on_echo(sign .. " " .. line .. "\n")
  end
  return line, event
end

local function remember(text)
  if input.is_interactive() then
    require("srlab.shell.history").add(SETTINGS.history, text)
  end
end

--- Reads lines until they make a statement. Returns it; or false and a syntax error, or just false
--- if it was given up; or nil at the end.
local function read_statement(always_prompt)
  local text, event = read_line(">", always_prompt)
  if not text then
    return event and false
  end
  text = text:gsub("^\u{FEFF}", ""):gsub("^#!.*", ""):gsub("^> ", "")
  local code = spelt_out(text)
  if not code then
    return nil
  end
  local lines, gather = { text }, parse.lines()
  local parsed, problem, unfinished = gather(code)
  while unfinished do
    local line
    line, event = read_line(">>", always_prompt)
    lines[#lines + 1] = line
    parsed, problem, unfinished = gather(line)
    if not line then
      problem = not event and (unfinished and "the input ended too soon: " or "") .. problem or nil
      break
    end
  end
  remember(table.concat(lines, "\n"))
  return parsed or false, problem
end

--- Reads and runs one statement. Returns whether it went well, or nil at the end of input.
local function turn(always_prompt)
  local parsed, problem = read_statement(always_prompt)
  if parsed == nil then
    return nil
  elseif parsed then
    problem = select(2, statement.run(parsed, _G))
  end
  if problem or shell.interrupted() then
    prompt.report(problem)
  elseif input.is_interactive() and shell.mid_line() then
    io.stdout:write "\n"
  end
  return not problem
end

--- Runs statements until the input ends. Returns whether all went well.
---@param always_prompt? boolean show prompts even off a terminal
---@return boolean
function prompt.run(always_prompt)
  local all_well = true
  if input.is_interactive() then
    shell.protect()
  end
  while true do
    local survived, well = pcall(turn, always_prompt)
    if not survived then -- no memory left, or Ctrl-C between statements
      prompt.report(tostring(well))
    elseif well == nil then
      return all_well
    end
    all_well = all_well and survived and well
  end
end

return prompt
