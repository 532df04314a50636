--- What the terminal can show, and the one way to warn.
local native = require "srlab.native"

local term = {}

--- When to use colour; the shell sets it from `--color`.
---@type "auto"|"always"|"never"
term.color_when = "auto"

local function setting(name)
  local value = os.getenv(name)
  return value ~= "" and value or nil
end

--- Whether a file descriptor, by default standard output, is a terminal.
---@param fd? integer
---@return boolean
function term.is_terminal(fd)
  return native.terminal(fd or 1) ~= nil
end

--- The size of the terminal on standard output at this moment; nothing if it is not one.
---@return integer? columns
---@return integer? rows
function term.size()
  local columns, rows = native.terminal(1)
  if columns then
    return columns > 0 and columns or 80, rows > 0 and rows or 24
  end
end

--- Whether to write colour to a file descriptor, by default standard output.
---@param fd? integer
---@return boolean
function term.color(fd)
  if term.color_when ~= "auto" then
    return term.color_when == "always"
  end
  return term.is_terminal(fd) and not setting "NO_COLOR" and setting "TERM" ~= "dumb"
end

--- Whether the user's locale is UTF-8.
---@return boolean
function term.utf8()
  local locale = setting "LC_ALL" or setting "LC_CTYPE" or setting "LANG" or ""
  return locale:lower():find("utf%-?8") ~= nil
end

--- `text` in the style of an SGR code such as "1;31", or unchanged where colour is off.
---@param code string
---@param text string
---@param fd? integer
---@return string
function term.paint(code, text, fd)
  return term.color(fd) and ("\27[%sm%s\27[0m"):format(code, text) or text
end

--- `text` without its escape sequences.
---@param text string
---@return string
function term.plain(text)
  return (text:gsub("\27%[[%d;?]*%a", ""))
end

--- The number of columns that `text` takes.
---@param text string
---@return integer
function term.width(text)
  text = term.plain(text)
  return utf8.len(text) or #text
end

--- `text` with its lines broken between words to fit the terminal on standard error, if that is one.
---@param text string
---@return string
function term.fit(text)
  local columns = native.terminal(2)
  if not columns or columns < 20 then
    return text
  end
  local used = 0
  return (
    text:gsub("(%s*)(%S+)", function(space, word)
      local indent = space:match "\n([^\n]*)$"
      used = (indent and #indent or used + #space) + term.width(word)
      if used > columns and space ~= "" and not indent then
        space, used = "\n", term.width(word)
      end
      return space .. word
    end)
  )
end

--- Writes a warning to standard error.
---@param text string
function term.warn(text)
  io.stdout:flush()
  io.stderr:write(term.fit(term.paint("1;35", "warning:", 2) .. " " .. text), "\n")
end

return term
