--- Where srlab keeps its files, by the XDG Base Directory rules.
local folders = {}

local function folder(variable, under_home)
  local base, home = os.getenv(variable) or "", os.getenv "HOME" or ""
  if base:find "^/" then
    return base .. "/srlab/"
  end
  return home ~= "" and ("%s/%s/srlab/"):format(home, under_home) or nil
end

--- The folder of the start-up file, with its slash; nil if there is no home.
---@return string?
function folders.config()
  return folder("XDG_CONFIG_HOME", ".config")
end

--- The folder of the history, with its slash; nil if there is no home.
---@return string?
function folders.state()
  return folder("XDG_STATE_HOME", ".local/state")
end

return folders
