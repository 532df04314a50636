--- The names of `examples`, in a list that prints as the text `describe` gives for each.
---@generic Example
---@param examples Example[] each with a `name`
---@param describe fun(example: Example): string
---@return string[]
return function(examples, describe)
  local names, lines = {}, {}
  for k, example in ipairs(examples) do
    names[k], lines[k] = example.name, describe(example)
  end
  return setmetatable(names, {
    __tostring = function()
      return table.concat(lines, "\n")
    end,
  })
end
