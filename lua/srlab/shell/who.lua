--- The table of the user's variables.
local display = require "srlab.shell.display"
local options = require "srlab.options"
local term = require "srlab.term"
local workspace = require "srlab.workspace"

--- What kind of thing a value is, and the value itself where a line can hint at it.
local function describe(value)
  local size, meta = display.matrix_size(value), debug.getmetatable(value)
  if size then
    return size, value.iscomplex and "complex" or ""
  elseif options.is_callable(value) then
    return "function", tostring(value)
  elseif type(value) == "function" or type(value) == "thread" then
    return type(value), ""
  end
  local kind = meta and rawget(meta, "__name")
  local ok, text = pcall(display.inline, value)
  return type(kind) == "string" and kind or type(value), ok and text or ""
end

local function shortened(line, width)
  if term.width(line) <= width then
    return line
  end
  return line:sub(1, (utf8.len(line) and utf8.offset(line, width - 2) or width - 2) - 1) .. "..."
end

local function who()
  local rows, name_width, kind_width = {}, 0, 0
  for name, value in pairs(workspace.variables()) do
    local kind, text = describe(value)
    rows[#rows + 1] = { name = name, kind = kind, text = text }
    name_width, kind_width = math.max(name_width, #name), math.max(kind_width, #kind)
  end
  table.sort(rows, function(a, b)
    return a.name < b.name
  end)
  for _, row in ipairs(rows) do
    local gaps = { (" "):rep(name_width - #row.name + 2), (" "):rep(kind_width - #row.kind + 2) }
    local line = row.name .. gaps[1] .. row.kind .. (row.text ~= "" and gaps[2] .. row.text or "")
    io.stdout:write(shortened(line, math.max(term.size() or 80, 20) - 1), "\n")
  end
  if #rows == 0 then
    io.stdout:write "No variables yet.\n"
  end
end

return { who = who }
