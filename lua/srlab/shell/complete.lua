return function(line, environment)
  local names = {}
  for name in pairs(environment) do
    names[#names + 1] = name
  end
  return names, line:match "[%w_]*$"
end
