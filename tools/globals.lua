-- Prints the globals of the interpreter that runs it, for .luacheckrc.
for name in pairs(_G) do
  print(name)
end
