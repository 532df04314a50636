--- The lines typed before, kept in Readline's format: each entry follows a line `#SECONDS`, and so
--- may have several lines. The file is only ever appended to, so two shells cannot lose entries.
local folders = require "srlab.shell.folders"
local native = require "srlab.shell.native"
local term = require "srlab.term"

local history = {}

--- How much of the end of a file is recalled.
local MAX_BYTES = 256 * 1024

local lists = {}
local selected
local has_warned = false

local function path_of(name)
  local folder = folders.state()
  return folder and folder .. (name == "history" and name or name .. "_history")
end

--- The entries in the text of a history file. Lines before the first time stamp are one each.
---@param text string
---@return string[]
function history.parse(text)
  local entries, stamped, continues = {}, false, false
  for line in text:gsub("[^\n]$", "%0\n"):gmatch "(.-)\n" do
    if line:find "^#%d+$" then
      stamped, continues = true, false
    elseif continues then
      entries[#entries] = entries[#entries] .. "\n" .. line
    elseif line ~= "" then
      entries[#entries + 1], continues = line, stamped
    end
  end
  return entries
end

local function read_entries(path)
  local file <close> = path and io.open(path, "rb")
  if not file then
    return {}
  end
  local start = math.max(0, (file:seek "end" or 0) - MAX_BYTES)
  file:seek("set", start)
  local text = file:read(MAX_BYTES) or ""
  return history.parse(start > 0 and text:match "\n(#%d+\n.*)" or text)
end

--- Appends an entry in one write, after ending any line that a full disk cut short.
local function append(path, entry)
  for position in path:gmatch ".()/" do
    native.make_folder(path:sub(1, position))
  end
  local file <close>, problem = io.open(path, "a+b")
  if not file then
    return nil, problem
  end
  file:setvbuf "no"
  local unended = file:seek("end", -1) and file:read(1) ~= "\n"
  local record = ("%s#%d\n%s\n"):format(unended and "\n" or "", os.time(), entry)
  local ok, reason = file:write(record)
  return ok, reason and path .. ": " .. reason
end

--- Makes the history of this name the one that the arrow keys recall; without a name, none.
---@param name? string
function history.select(name)
  if name == selected then
    return
  end
  native.clear_history()
  selected = name
  if name then
    lists[name] = lists[name] or read_entries(path_of(name))
    for _, entry in ipairs(lists[name]) do
      native.add_history(entry)
    end
  end
end

--- Adds an entry, unless it is blank or repeats the last one.
---@param name string
---@param entry string
function history.add(name, entry)
  history.select(name)
  local list, path = lists[name], path_of(name)
  entry = ("\n" .. entry):gsub("\n(#%d)", "\n %1"):sub(2) -- or it would read as a time stamp
  if not entry:find "%S" or entry == list[#list] then
    return
  end
  list[#list + 1] = entry
  native.add_history(entry)
  if path then
    local ok, problem = append(path, entry)
    if not ok and not has_warned then
      has_warned = true
      term.warn(("the history cannot be saved (%s)."):format(problem))
    end
  end
end

return history
