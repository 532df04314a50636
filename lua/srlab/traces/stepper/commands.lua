--- The stepper's commands: the one description that running, completion and help all go by.
local input = require "srlab.input"
local looking = require "srlab.traces.stepper.looking"
local moving = require "srlab.traces.stepper.moving"
local scope = require "srlab.traces.stepper.scope"
local stops = require "srlab.traces.stepper.stops"
local suggest = require "srlab.suggest"

---@class srlab.Command
---@field name string
---@field usage string
---@field summary string
---@field more? string what `help NAME` adds
---@field words? string[] its arguments, for completion
---@field repeats? boolean it is a move, which Enter repeats
---@field run fun(session: srlab.Session, argument: string, words?: string[])

local commands = {}

---@type srlab.Command[]
commands.list = {
  {
    usage = "next [k]",
    summary = "one step on, or k; also the right and down arrows",
    more = "Enter on an empty line repeats the last move.",
    repeats = true,
  },
  { usage = "back [k]", summary = "one step back, or k; also the left and up arrows", repeats = true },
  {
    usage = "half",
    summary = "the left multiplication alone, then the right",
    more = "A similarity makes its zeros from the left; this shows whether they survive the right.",
    repeats = true,
  },
  { usage = "stage [j]", summary = "to the first step of the next stage, or of stage j", repeats = true },
  { usage = "sweep [j]", summary = "likewise for the sweeps of sreig", repeats = true },
  { usage = "goto k", summary = 'to step k; 0 is the input, and "end" the last', words = { "start", "end" } },
  { usage = "continue", summary = "on to the next stop, or to the end", repeats = true },
  { usage = "reverse", summary = "back to the previous stop, or to the input", repeats = true },
  {
    usage = "play [delay]",
    summary = "animate until a key is pressed or a stop is met",
    more = "The delay between frames is in seconds, at first 0.6.",
  },
  {
    usage = "break WHAT",
    summary = "stop at: breakdown, cure, stage 3, when EXPR, ...",
    more = "WHAT may also be sweep 2, step 40, or any kind of step, such as gauss or deflation. A near-breakdown "
      .. "counts as a breakdown. EXPR is Lua, with the names that print has: break when this.cond > 100. "
      .. "Alone, break lists the stops.",
    words = stops.words,
  },
  { usage = "watch i,j", summary = "stop wherever this entry changes" },
  { usage = "delete [n]", summary = "delete stop n, or all stops" },
  { usage = "why i,j", summary = "which step last changed this entry, and how" },
  {
    usage = "show S|T|A",
    summary = "the accumulated matrix, this transformation, or the matrix",
    words = { "A", "S", "T" },
  },
  {
    usage = "list [all]",
    summary = "the pseudo-code or Lua source, with this line marked",
    words = { "all" },
  },
  {
    usage = "display WHAT",
    summary = "keep S, T, A or the list on the screen; off ends that",
    words = { "A", "S", "T", "list", "off" },
  },
  {
    usage = "view HOW",
    summary = "draw the matrix as numbers, pattern or heat; or auto",
    more = "auto shows the numbers if all fit, and else the pattern. heat shows orders of magnitude. "
      .. "Of a matrix that is too large, numbers shows the part around the step.",
    words = { "numbers", "pattern", "heat", "auto" },
  },
  {
    usage = "layout HOW",
    summary = "blocks, or shuffled: 1, n+1, 2, n+2, ...",
    more = "Shuffled, J-Hessenberg form is Hessenberg form, and J-triangular form is triangular.",
    words = { "blocks", "shuffled" },
  },
  {
    usage = "print EXPR",
    summary = "any Lua, with A, S, T and k bound to this frame",
    more = "this is the step t[k], with its kind, stage, cond, loss, zeroed and filled. "
      .. "Other names are your variables: print B = A keeps the matrix as B.",
  },
  { usage = "info", summary = "all the words on this step, and the zeros made and lost" },
  { usage = "save FILE", summary = "write the trace as .html, .tex, .txt or .json" },
  {
    usage = "fork",
    summary = "leave with a workbench at this frame, to try another move",
    more = "step returns the workbench, so it is in ans; or write w = step(...).",
  },
  { usage = "help [NAME]", summary = "this list, or more on one command; help marks", words = { "marks" } },
  { usage = "quit", summary = "leave; also Ctrl-D" },
}

local aliases = { n = "next", b = "back", s = "stage", c = "continue", r = "reverse", p = "print", l = "list" }
aliases.h, aliases.d, aliases.step, aliases.exit, aliases["?"] = "help", "delete", "next", "quit", "help"

local marks = {
  "  [target]       must be annihilated: at a breakdown, or by the next step",
  "  <pivot>        what this step works against; if it has none, the next step",
  "  (annihilated)  this step has made it exactly 0",
  "  filled*        it was 0, and this step has filled it in",
  "  changed'       this step has merely changed it (in colour: no sign)",
  "On the timeline: B breakdown, N near-breakdown, C cure, U undo, d deflation,",
  "L LAPACK takes over, F failure; the present step stands between brackets.",
}

local by_name, names = {}, {}

--- The command for a word, which may be shortened.
---@param word string
---@return srlab.Command
function commands.find(word)
  local exact, matches = by_name[aliases[word] or word], {}
  for _, name in ipairs(names) do
    matches[#matches + 1] = name:sub(1, #word) == word and name or nil
  end
  if exact or #matches == 1 then
    return exact or by_name[matches[1]]
  elseif matches[1] and word ~= "" then
    error(('"%s" could be %s.'):format(word, table.concat(matches, " or ")), 0)
  end
  local nearest, edits = suggest.nearest(word, names)
  local guess = #word > 2 and edits <= 2 and ("did you mean %s?"):format(nearest)
  error(('there is no command "%s"; %s'):format(word, guess or "help lists them, and print runs Lua."), 0)
end

--- The command and the argument on a line that is not empty.
---@param line string
---@return srlab.Command
---@return string
function commands.parse(line)
  local word, argument = line:match "^%s*([%a?]*)%s*(.-)%s*$"
  if word == "" then
    local number = argument:find "^%d+$"
    return commands.find(number and "goto" or argument), argument
  end
  return commands.find(word == "b" and argument:find "^%a" and "break" or word), argument
end

--- The list of commands, in which those that are named together share a line, so that it fits on one screen.
local function overview()
  local lines = {}
  for _, command in ipairs(commands.list) do
    if command.name ~= "help" and command.name ~= "quit" then
      lines[#lines + 1] = ("  %-13s %s"):format(command.usage, command.summary)
    end
  end
  lines[#lines + 1] = "  help NAME says more, help marks explains a frame, and quit or Ctrl-D leaves."
  return lines
end

local function help(session, argument)
  if argument == "" or argument == "marks" then
    return session.screen:write(argument == "" and overview() or marks)
  end
  local command = commands.find(argument)
  session.screen:say { command.usage .. ": " .. command.summary .. ".", command.more }
end

for i, command in ipairs(commands.list) do
  command.name = command.usage:match "%a+"
  command.run = moving[command.name] or looking[command.name] or help
  names[i], by_name[command.name] = command.name, command
end
table.move(names, 1, #names, 2, by_name.help.words)

--- What Tab offers for the text before the cursor, and the word that it completes.
---@param session srlab.Session
---@param line string
---@return string[]
---@return string?
function commands.complete(session, line)
  local word, argument = line:match "^%s*(%a+)%s+(.*)"
  if not word then
    return line:find "^%s*%a*$" and names or {}
  end
  local known, command = pcall(commands.find, word)
  local code = known and (command.name == "print" and argument or argument:match "^when%s+(.*)")
  if code then
    return input.complete(code, scope.new(nil, session.t, session.k))
  end
  return known and not argument:find "%s" and command.words or {}, argument:match "%S*$"
end

return commands
