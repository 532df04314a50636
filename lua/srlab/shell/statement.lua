--- Compiles what is typed at the prompt: expressions give their values, and locals live on.
local errors = require "srlab.shell.errors"
local workspace = require "srlab.workspace"

local statement = {}

--- How many semicolons from the end are tried as the start of a final expression.
local MAX_SEMICOLONS = 50

local KEYWORDS = {}
for word in ([[and break do else elseif end false for function goto if in local nil not or repeat return then true
  until while _ENV]]):gmatch "%S+" do
  KEYWORDS[word] = true
end

--- Statements, then perhaps an expression.
---@class srlab.Statement
---@field body string
---@field expression? string
---@field quiet? boolean the expression ends in a semicolon

--- The syntax error in `source`, or nil. The newline makes an unclosed quotation an error at once.
local function fault(source)
  return select(2, load(source .. "\n", errors.PROMPT, "t"))
end

local function wants_more(problem)
  return problem:find "<eof>$" ~= nil
end

local function ending_in(body, expression)
  local problem = fault("return " .. expression)
  if problem then
    return nil, problem
  end
  return { body = body, expression = expression, quiet = fault("return " .. expression .. "\n;") ~= nil }
end

--- Splits `x = 1; x + 1` at the semicolon that ends its statements, if there is one.
local function split(text)
  local semicolons = {}
  for position in text:gmatch "();%s*[^%s;]" do
    semicolons[#semicolons + 1] = position
  end
  for k = #semicolons, math.max(1, #semicolons - MAX_SEMICOLONS), -1 do
    local body, rest = text:sub(1, semicolons[k]), text:sub(semicolons[k] + 1)
    if not fault(body .. " do end") and fault(body .. " )") then
      local found, problem = ending_in(body, rest)
      if found or wants_more(problem) then
        return found, problem
      end
    end
  end
end

--- Reads `text` as an expression, or as statements. If it is neither, gives the syntax error, and
--- whether more lines could mend it.
---@param text string
---@return srlab.Statement?
---@return string? problem
---@return boolean? unfinished
function statement.parse(text)
  local found, as_expression = ending_in("", text)
  if found then
    return found
  end
  local as_both
  found, as_both = split(text)
  local as_statements = not found and fault(text)
  if not as_statements then
    return found or { body = text }
  end
  for _, problem in ipairs { as_statements, as_expression, as_both } do
    if wants_more(problem) then
      return nil, problem:gsub("^prompt:%d+: ", ""), true
    end
  end
  -- What cannot begin a statement was meant as an expression, unless it cannot begin that either.
  local vague = as_statements:find "syntax error near" or as_statements:find "unexpected symbol near"
  local problem = vague and not as_expression:find "<eof> expected" and as_expression or as_statements
  return nil, problem:gsub("^prompt:%d+: ", ""), false
end

--- The words of `text` that could be names, each once.
local function names_in(text)
  local names, seen = {}, {}
  for name in text:gmatch "%f[%w_][%a_][%w_]*" do
    if not KEYWORDS[name] and not seen[name] then
      names[#names + 1], seen[name] = name, true
    end
  end
  return names
end

--- The earlier local that `name` stands for. The prompt's own are seen from any environment that
--- does not bind the name.
local function earlier_local(name, environment)
  return workspace.locals(environment)[name] or rawget(environment, name) == nil and workspace.locals()[name]
end

--- Code that hands over one function for each name; those of locals have them as upvalues.
local function capturing(names)
  local readers = {}
  for k, name in ipairs(names) do
    readers[k] = ("%s = function() return %s end"):format(name, name)
  end
  return ("\n;_srlab_keep{%s};"):format(table.concat(readers, ","))
end

local function holder_of(value)
  return function()
    return value
  end
end

--- The function that takes those readers, and keeps the locals among them.
local function keeper(body, environment)
  return function(readers)
    for name, reader in pairs(readers) do
      local upvalue, earlier = debug.getupvalue(reader, 1), earlier_local(name, environment)
      local holder = upvalue and reader or holder_of(reader()) -- Lua folds a constant into the code
      local same = earlier and debug.upvalueid(earlier.holder, 1) == debug.upvalueid(holder, 1)
      if upvalue ~= "_ENV" and not same then
        local constant = body:find("%f[%w_]" .. name .. "%s*<%s*c[ol][no]s[te]%s*>") ~= nil
        workspace.locals(environment)[name] = { holder = holder, constant = constant }
      end
    end
  end
end

--- The function for `code`, inside declarations of the earlier locals that it mentions.
local function enclosed(code, environment, keep)
  local declarations, joined = {}, {}
  for _, name in ipairs(names_in(code)) do
    joined[name] = earlier_local(name, environment) or nil
    if joined[name] then
      declarations[#declarations + 1] = ("local %s%s = ...;"):format(name, joined[name].constant and "<const>" or "")
    end
  end
  local source = ("local _srlab_keep = ...; %s return function(...) %s\nend"):format(table.concat(declarations), code)
  local outer, problem = load(source, errors.PROMPT, "t", environment)
  if not outer then
    return nil, problem
  end
  local inner = outer(keep)
  for index = 1, debug.getinfo(inner, "u").nups do
    local variable = joined[debug.getupvalue(inner, index)]
    if variable then
      debug.upvaluejoin(inner, index, variable.holder, 1)
    end
  end
  return inner
end

--- The function that runs a statement and returns its values; or nil and the reason.
---@param parsed srlab.Statement
---@param environment table
---@return function?
---@return string? problem
function statement.compile(parsed, environment)
  local body, ending = parsed.body, parsed.expression and " return " .. parsed.expression or ""
  local compiled, problem
  if body:find "%f[%w_]local%f[^%w_]" then
    compiled = enclosed(body .. capturing(names_in(body)) .. ending, environment, keeper(body, environment))
  end
  if not compiled then -- nothing can follow a `return`, so its locals are not kept
    compiled, problem = enclosed(body .. ending, environment)
  end
  return compiled, problem and (problem:gsub("^prompt:%d+: ", ""))
end

local function show(parsed, environment, ...)
  if ... ~= nil then
    rawset(environment, "ans", (...))
  end
  if not parsed.quiet then
    require("srlab.shell.display").values(...)
  end
end

--- Runs a statement and prints its values. Returns true, or false and the sentence for its error.
---@param parsed srlab.Statement
---@param environment table
---@return boolean ok
---@return string? sentence
function statement.run(parsed, environment)
  local compiled, problem = statement.compile(parsed, environment)
  if not compiled then
    return false, problem
  end
  return errors.protect(function()
    show(parsed, environment, compiled())
  end)
end

return statement
