-- The numerical experiments of Salam and Ben Kahla (arXiv 1710.08224), beside the published figures.
-- The errors are rounding errors, so only their size can agree.
local a6, a12 = gallery "a6", gallery "a12"

local published = {
  { method = "jhess", name = "MJHESS", loss = 1.8553e-15, residual = 3.2709e-14 },
  { method = "jhmsh", name = "JHM2SH", loss = 5.0842e-15, residual = 3.8777e-13 },
  { method = "jhmsh2", name = "JHM2SH2", loss = 6.6428e-15, residual = 2.7653e-13 },
}

local function outcome(method, A)
  local ok, failure = pcall(jhess, A, { method = method })
  local _, _, info = jhess(A, { method = method, cure = true })
  return ("%s; %d cure"):format(ok and "no breakdown" or "stage " .. failure.stage, #info.cures)
end

print "Breakdowns (paper: a6 at stage 1, a12 at stage 3)"
for _, row in ipairs(published) do
  print(("  %-8s a6: %s    a12: %s"):format(row.method, outcome(row.method, a6), outcome(row.method, a12)))
end

print "\nThe cured reduction of a12"
print(("  %-8s %23s %23s"):format("", "|I - S^J S|", "|A - S H S^J|"))
print(("  %-8s %11s %11s %11s %11s"):format("", "computed", "paper", "computed", "paper"))
local S, H = {}, {}
for i, row in ipairs(published) do
  local info
  S[i], H[i], info = jhess(a12, { method = row.method, cure = true })
  print(("  %-8s %11.4e %11.4e %11.4e %11.4e"):format(row.name, info.loss, row.loss, info.residual, row.residual))
end

local function print_row(label, numbers)
  io.write(("  %-11s"):format(label))
  for _, x in ipairs(numbers) do
    io.write(("%9.4f"):format(math.abs(x) < 5e-5 and 0 or x))
  end
  io.write "\n"
end

local C = { 1, 1, 0.4113, 0.3688, 0.7747, 0.6638 }
local F = { 0, 0, -2.3962, -2.3371, 1.2880, -1.9982 }
local factors = {
  { from = 1, to = 2, C = C, F = F, error = 5.3417e-13 },
  { from = 1, to = 3, C = C, F = F, error = 3.7881e-13 },
  { from = 2, to = 3, C = { 1, 1, 1, 1, 1, 1 }, F = { 0, 0, 0, 0, 0, 0 }, error = 9.4799e-13 },
}
for k, factor in ipairs(factors) do
  local from, to = factor.from, factor.to
  local D, c, f = trivialfactor(S[from], S[to])
  local heading = "\nThe trivial factor D%d = [C F; 0 inv(C)] from %s to %s"
  print(heading:format(k, published[from].name, published[to].name))
  print_row("C computed", c.T:totable()[1])
  print_row("C paper", factor.C)
  print_row("F computed", f.T:totable()[1])
  print_row("F paper", factor.F)
  local difference = norm(jadj(D) * H[from] * D - H[to])
  print(("  |inv(D) H%d D - H%d| = %.4e (paper: %.4e)"):format(from, to, difference, factor.error))
end

print "\nThe even leading minors of a6, and the running product of (r(j,j) r(n+j,n+j))^2"
local _, R = sr(a6)
local products = {}
for j = 1, 3 do
  products[j] = (products[j - 1] or 1) * (R(j, j) * R(3 + j, 3 + j)) ^ 2
end
print_row("minors", jminors(a6).T:totable()[1])
print_row("products", products)
