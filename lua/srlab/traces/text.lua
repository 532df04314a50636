--- Makes text safe for a terminal, and fits it to a width.
local term = require "srlab.term"

local text = {}

--- Whether a terminal would obey this character, or reorder the line for it, instead of showing it.
local function is_control(code)
  return code < 0x20
    or (code >= 0x7f and code < 0xa0)
    or (code >= 0x2028 and code <= 0x202e)
    or (code >= 0x2066 and code <= 0x2069)
end

--- `raw` as valid UTF-8 with no control character but the newline. The others become "?", and a tab two spaces.
---@param raw string
---@param ascii? boolean whether all that is not ASCII becomes "?" too, but for "±", which is spelt out
---@return string
function text.clean(raw, ascii)
  raw = raw:gsub("\r\n", "\n"):gsub("\t", "  "):gsub("[\0-\9\11-\31\127]", "?")
  return (
    raw:gsub("[\128-\255][\128-\191]*", function(bytes)
      if ascii and bytes == "±" then
        return "+-"
      elseif ascii or utf8.len(bytes) ~= 1 or is_control(utf8.codepoint(bytes)) then
        return "?"
      end
    end)
  )
end

--- The same, on one line.
---@param raw string
---@param ascii? boolean
---@return string
function text.line(raw, ascii)
  return (text.clean(raw, ascii):gsub("\n", " "))
end

--- Clean text cut to `width` characters, the last of which then say that it was cut.
---@param line string
---@param width integer
---@return string
function text.clip(line, width)
  if utf8.len(line) <= width then
    return line
  end
  return line:sub(1, utf8.offset(line, math.max(width - 2, 1)) - 1) .. "..."
end

--- Clean text as lines of at most `width` characters. If there would be more than `most`, the last is cut.
---@param paragraph string
---@param width integer
---@param most? number
---@return string[]
function text.wrap(paragraph, width, most)
  local lines = {}
  for word in paragraph:gmatch "[^ \n]+" do
    local joined = lines[1] and lines[#lines] .. " " .. word
    if joined and utf8.len(joined) <= width then
      lines[#lines] = joined
    elseif #lines == most then
      lines[#lines] = text.clip(joined, width)
      break
    else
      lines[#lines + 1] = text.clip(word, width)
    end
  end
  return lines
end

--- `line`, which may hold colour, with spaces after it up to `width`.
---@param line string
---@param width integer
---@return string
function text.pad(line, width)
  return line .. (" "):rep(width - term.width(line))
end

--- "1 step", "2 steps".
---@param count integer
---@param noun string
---@return string
function text.counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

--- "a, b and c".
---@param items string[]
---@return string
function text.listed(items)
  return (items[2] and table.concat(items, ", ", 1, #items - 1) .. " and " or "") .. (items[#items] or "")
end

--- Entries as "(2,1), (3,1) and 4 more".
---@param entries integer[][]
---@param most integer
---@return string
function text.entries(entries, most)
  local shown = {}
  for i = 1, math.min(#entries, most) do
    shown[i] = ("(%d,%d)"):format(entries[i][1], entries[i][2])
  end
  return table.concat(shown, ", ") .. (#entries > most and (" and %d more"):format(#entries - most) or "")
end

return text
