--- srlab's public functions, gathered from its areas. Loading this sets no globals.
local srlab = {}

for _, area in ipairs { "matrices", "files", "algorithms", "traces", "teaching", "help", "shell" } do
  for name, value in pairs(require("srlab." .. area)) do
    srlab[name] = value
  end
end

return srlab
