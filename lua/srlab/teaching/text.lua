--- Turns numbers and a user's words into text that is safe in each output format.
local numbers = require "srlab.traces.numbers"
local plain = require "srlab.traces.text"

local text = { clean = plain.clean, counted = plain.counted }

--- `format` applied to one number, with a decimal point whatever the locale.
---@param format string
---@param x number
---@return string
function text.number(format, x)
  return (format:format(x):gsub(",", "."))
end

--- A number to `digits` significant digits, with a short exponent: 1.5e-7.
---@param x number
---@param digits integer
---@return string
function text.short(x, digits)
  return (numbers.show(x, digits):gsub(",", "."))
end

--- `words`, clean and on one line, cut to at most `most` characters.
---@param words string
---@param most number
---@return string
function text.line(words, most)
  return plain.clip(plain.line(words), most)
end

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

--- `words` as the content of an HTML or XML element or attribute.
---@param words string
---@return string
function text.xml(words)
  return (text.clean(words):gsub("[&<>\"']", ENTITIES):gsub("\239\191[\190\191]", "?")) -- XML bans U+FFFE and U+FFFF
end

--- Joins `items` by `separator` into lines of at most `width` columns, as far as the items allow.
---@param items string[]
---@param separator string
---@param width integer
---@return string[]
function text.fill(items, separator, width)
  local measure, lines = require("srlab.term").width, {}
  for _, item in ipairs(items) do
    local longer = lines[1] and lines[#lines] .. separator .. item
    if longer and measure(longer) <= width then
      lines[#lines] = longer
    else
      lines[#lines + 1] = item
    end
  end
  return lines
end

--- Breaks a paragraph into lines of at most `width` columns.
---@param paragraph string
---@param width integer
---@return string[]
function text.wrap(paragraph, width)
  local words = {}
  for word in paragraph:gmatch "[^ \t\r\n]+" do
    local joined = words[1] and (word == "=" or words[#words]:find " =$") -- "n = 3" stays on one line
    words[#words + (joined and 0 or 1)] = joined and words[#words] .. " " .. word or word
  end
  return text.fill(words, " ", width)
end

return text
