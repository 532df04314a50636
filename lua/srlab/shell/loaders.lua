--- Lua's ways of loading code, made to understand the option syntax.
local rewrite = require("srlab.shell.native").rewrite

local loaders = {}
local load_plain, require_plain = load, require

--- The whole text that a reader function gives.
local function gather(reader)
  local pieces = {}
  for piece in reader do
    if piece == "" then
      break
    elseif type(piece) ~= "string" and type(piece) ~= "number" then
      error("reader function must return a string", 0)
    end
    pieces[#pieces + 1] = piece
  end
  return table.concat(pieces)
end

--- The syntax error for a closing bracket at `position` that came where a > was due.
local function stray_bracket(source, position, name)
  local _, lines = source:sub(1, position):gsub("\n", "")
  local _, located = load_plain(("\n"):rep(lines) .. ")", name)
  return ("%s '>' expected near '%s'"):format(located:match "^.*:%d+:", source:sub(position, position))
end

--- As Lua's `load`.
function loaders.load(chunk, name, mode, ...)
  if type(chunk) == "function" then
    local ok, text = pcall(gather, chunk)
    if not ok then
      return nil, text
    end
    chunk, name = text, name or "=(load)"
  end
  if type(chunk) ~= "string" or chunk:byte() == 27 then
    return load_plain(chunk, name, mode, ...)
  end
  local plain, unclosed, stray = rewrite(chunk)
  if stray then
    return nil, stray_bracket(chunk, stray, name or chunk)
  end
  local compiled, problem = load_plain(plain, name or chunk, mode, ...)
  if compiled then
    return compiled
  end
  return nil, unclosed and problem:gsub("'}' expected(.-) near", "'>' expected near") or problem
end

--- The code in a file or on standard input, without a byte-order mark or a first line of `#!`.
---@param path? string
---@return string? source
---@return string? problem
function loaders.read(path)
  local file, problem = io.stdin, nil
  if path then
    file, problem = io.open(path, "rb")
  end
  if not file then
    return nil, "cannot open " .. problem
  end
  local source, reason = file:read "a"
  if path then
    file:close()
  end
  if not source then
    return nil, ("cannot read %s: %s"):format(path or "stdin", reason)
  end
  return (source:gsub("^\u{FEFF}", ""):gsub("^#[^\n]*", ""):gsub("^\n\27", "\27"))
end

--- As Lua's `loadfile`.
function loaders.loadfile(path, mode, ...)
  local source, problem = loaders.read(path)
  if not source then
    return nil, problem
  end
  return loaders.load(source, path and "@" .. path or "=stdin", mode, ...)
end

--- As Lua's `dofile`.
function loaders.dofile(path)
  local chunk, problem = loaders.loadfile(path)
  if not chunk then
    error(problem, 0)
  end
  return chunk()
end

--- As Lua's searcher of package.path.
function loaders.search(name)
  local path, tried = package.searchpath(name, package.path)
  if not path then
    return tried
  end
  local chunk, problem = loaders.loadfile(path)
  if not chunk then
    error(("error loading module '%s' from file '%s':\n\t%s"):format(name, path, problem), 0)
  end
  return chunk, path
end

local function without_relative(templates)
  return ((templates .. ";"):gsub("[^;]*;", function(template)
    return template:find "^/" and template or ""
  end))
end

--- `require` as the library uses it: a file in the current folder never stands in for a module.
function loaders.require_installed(name)
  if package.loaded[name] or name:find "^srlab%." then
    return require_plain(name)
  end
  local path, cpath = package.path, package.cpath
  package.path, package.cpath = without_relative(path), without_relative(cpath)
  local _ <close> = setmetatable({}, {
    __close = function()
      package.path, package.cpath = path, cpath
    end,
  })
  return require_plain(name)
end

return loaders
