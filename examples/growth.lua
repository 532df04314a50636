-- How cond(S) grows with the order, for each method of jhess and of sr.
--
--   srlab examples/growth.lua [FOLDER [LARGEST_ORDER]]
--
-- It writes growth_jhess.csv, growth_jhess.svg, growth_sr.csv and growth_sr.svg. Each figure is the median over the
-- same few random matrices. A breakdown counts as Inf.

local folder = arg and arg[1] or "."
local largest = assert(tonumber(arg and arg[2] or 64), "the largest order must be a number")
local TRIALS = 7

local orders = { 4 }
while 2 * orders[#orders] <= largest do
  orders[#orders + 1] = 2 * orders[#orders]
end

local function median_cond(f, order)
  local conds = {}
  seed(order)
  for trial = 1, TRIALS do
    conds[trial] = compare<quiet=true>(randn(order), f)[1].cond or math.huge -- the row takes the warnings too
  end
  table.sort(conds)
  return conds[(TRIALS + 1) // 2]
end

local function experiment(name, f, methods)
  local stem, conds = folder .. "/growth_" .. name, zeros(#orders, #methods)
  local csv <close> = assert(io.open(stem .. ".csv", "w"))
  csv:write("order,", table.concat(methods, ","), "\n")
  for i, order in ipairs(orders) do
    csv:write(order)
    for j, method in ipairs(methods) do
      conds[i][j] = median_cond(f<method=method>, order)
      csv:write((",%.3e"):format(conds(i, j)))
    end
    csv:write "\n"
  end
  local draw = plot<log="xy", title="Growth under " .. name, xlabel="order", ylabel="cond(S)", labels=methods>
  draw(orders, conds.T:totable())
  draw<file=stem .. ".svg">(orders, conds.T:totable())
  print(("Wrote %s.csv and %s.svg\n"):format(stem, stem))
end

experiment("jhess", jhess<cure=true>, { "jhess", "jhsh", "jhosh", "jhmsh", "jhmsh2" })
experiment("sr", sr, { "srdeco", "srsh", "srosh", "srmsh" })
