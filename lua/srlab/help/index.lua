--- The files under topics/, in the order of the overview. NAME_more.lua is read after NAME.lua.
return { "algorithms", "traces", "teaching", "matrices", "files", "shell" }
