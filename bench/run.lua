--- Times srlab beside LAPACK, SLICOT and Octave, and prints tables in Markdown.
local USAGE = [[
Usage: ./dev bench [PART...] [ORDER...] [OPTION...]

  PART           hamiltonian, general, jhess, sr, start, memory or avx2 (default: all)
  ORDER          even numbers (default: 12 50 200 500 1000 2000)
  --targets      only the orders that have a bound
  --threads=N    N threads only (default: one, then one a core)
  --seconds=S    spend about S seconds on each row (default: 1)
  --cpu          one thread, timed by its processor time: for a busy machine
  --write        also put the tables into docs/speed.md
]]

local folder = arg[0]:match "(.*)/" or "."
package.path = folder .. "/?.lua;" .. package.path
local cases = require "cases"
local measure = require "measure"
local peers = require "peers"

local PEERS = { dgeev = "dgeev", mb03xd = "MB03XD", hess = "dgehrd + dorghr", qr = "dgeqrf + dorgqr" }
local START = { 0.15, 0.08 }
local MOST_MATRICES, MEMORY_ORDER = 8, 1000

local function program()
  local first = 0
  while arg[first - 1] do
    first = first - 1
  end
  return arg[first]
end

local function parse()
  local known = { start = true, memory = true, avx2 = true }
  for _, case in ipairs(cases) do
    known[case.name] = true
  end
  local flags = { ["--targets"] = true, ["--cpu"] = true, ["--write"] = true, ["--child"] = true }
  local wanted = { parts = {}, orders = {}, seconds = 1 }
  for _, word in ipairs(arg) do
    local key, value = word:match "^%-%-(%a+)=(%d+%.?%d*)$"
    if known[word] then
      wanted.parts[word] = true
    elseif word:match "^[1-9]%d*$" and tonumber(word) % 2 == 0 then
      table.insert(wanted.orders, tonumber(word))
    elseif flags[word] then
      wanted[word:sub(3)] = true
    elseif key == "seconds" or key == "threads" and value:match "^[1-9]%d*$" then
      wanted[key] = tonumber(value)
    else
      io.stderr:write(word == "--help" and "" or ("bench: cannot understand %q.\n"):format(word), USAGE)
      os.exit(word == "--help" and 0 or 2)
    end
  end
  wanted.parts = next(wanted.parts) and wanted.parts or known
  wanted.orders = wanted.orders[1] and wanted.orders or { 12, 50, 200, 500, 1000, 2000 }
  return wanted
end

local wanted = parse()
local lines = {}

local function say(line)
  lines[#lines + 1] = line
  print(line)
  io.stdout:flush()
end

--- Starts a table, and returns the function that adds a row. Each heading is padded to its column's width.
local function begin_table(title, headings)
  local function add(...)
    local cells = { ... }
    for i, heading in ipairs(headings) do
      local cell = tostring(cells[i] or "")
      cells[i] = cell .. (" "):rep(#heading - #cell)
    end
    say("| " .. table.concat(cells, " | ") .. " |")
  end
  say("\n### " .. title .. "\n")
  add(table.unpack(headings))
  say((lines[#lines]:gsub("[^|]", "-")))
  return add
end

local function duration(seconds)
  local unit, size = "us", 1e-6
  if seconds >= 0.9995 then
    unit, size = "s", 1
  elseif seconds >= 0.9995e-3 then
    unit, size = "ms", 1e-3
  end
  return ("%.3g %s"):format(seconds / size, unit)
end

local function verdict(ratio, target, fallback)
  if fallback or ratio > target[1] then
    return "**falls short**"
  end
  return ratio <= target[2] and "meets the aim" or "meets the bound"
end

--- The name of the processor, and the level of vector instructions that srlab takes.
local function processor()
  local file <close> = io.open "/proc/cpuinfo"
  local text = file and file:read "a" or ""
  local best = text:find " avx512vl" and "avx512" or text:find " avx2" and "avx2" or "base"
  return text:match "model name%s*: ([^\n]*)" or "Unknown processor", os.getenv "SRLAB_VECTOR" or best
end

local function describe_machine()
  local _, cores, blas = peers.threads()
  local name, vectors = processor()
  say(("%s, %d cores, vector level %s. %s."):format(name, cores, vectors, blas))
  say(("Command: `%s`"):format(table.concat({ "./dev bench", table.unpack(arg) }, " ")))
end

local function note(info)
  return info.fallback and "fallback" or info.cures > 0 and info.cures .. " cured" or ""
end

--- Times every case and order that is wanted, and returns the rows.
local function time_cases(threads)
  local rows, add = {}, nil
  peers.threads(threads)
  for _, case in ipairs(cases) do
    for _, order in ipairs(wanted.parts[case.name] and wanted.orders or {}) do
      if case.targets[order] or not wanted.targets then
        add = add or begin_table(threads == 1 and "One thread" or threads .. " threads", {
          "Ours              ", "Order", "Time   ", "Peer           ", "Time   ", "Ratio", "Error  ", "Peer's ",
          "Note    ",
        })
        local row = measure.case(case, order, wanted.seconds)
        row.threads, row.ratio = threads, row.time / row.peer_time
        rows[#rows + 1] = row
        add(case.title, order, duration(row.time), PEERS[row.peer], duration(row.peer_time), ("%.2f"):format(row.ratio),
          ("%.1e"):format(row.error), row.peer_error and ("%.1e"):format(row.peer_error), note(row.info))
      end
    end
  end
  return rows
end

local function show_growth(rows)
  local add, small
  for _, row in ipairs(rows) do
    small = row.order == 200 and row or small
    if row.order == 2000 and small and small.case == row.case and small.threads == row.threads then
      add = add or begin_table("Growth from order 200 to 2,000", {
        "Ours              ", "Threads", "Exponent", "At most", "Verdict        ",
      })
      local exponent = math.log(row.time / small.time, 10)
      add(row.case.title, row.threads, ("%.2f"):format(exponent), 3, verdict(exponent, { 3, 0 }))
    end
  end
end

--- The number that a fresh process prints when it runs this script with --child and `words`.
local function ask_child(environment, words)
  local child <close> = assert(io.popen(("%s '%s' '%s' --child %s"):format(environment, program(), arg[0], words)))
  return assert(child:read "n", "a measurement failed: " .. words)
end

local function answer_parent()
  peers.threads(wanted.threads or select(2, peers.threads()))
  for _, case in ipairs(cases) do
    if wanted.parts[case.name] and wanted.parts.memory then
      print(measure.memory(case, MEMORY_ORDER))
    elseif wanted.parts[case.name] then
      local row = measure.case(case, wanted.orders[1], wanted.seconds)
      print(row.time / row.peer_time)
    end
  end
end

--- The targets again, as a processor without AVX-512 would run our side of them.
local function show_avx2()
  local add = begin_table("Targets on one thread, with SRLAB_VECTOR=avx2", {
    "Ours              ", "Order", "Ratio", "At most", "Aim ", "Verdict        ",
  })
  for _, case in ipairs(cases) do
    for _, order in ipairs(wanted.orders) do
      local bounds = case.targets[order]
      if bounds then
        local words = ("%s %d --threads=1 --seconds=%s %s"):format(case.name, order, wanted.seconds,
          wanted.cpu and "--cpu" or "")
        local ratio = ask_child("SRLAB_VECTOR=avx2", words)
        add(case.title, order, ("%.2f"):format(ratio), bounds[1], bounds[2], verdict(ratio, bounds))
      end
    end
  end
end

local function show_memory()
  local add = begin_table("Peak memory at order 1,000, the input included", {
    "Ours              ", "Matrices", "At most", "Verdict        ",
  })
  for _, case in ipairs(cases) do
    local matrices = ask_child("", "memory " .. case.name)
    add(case.title, ("%.1f"):format(matrices), MOST_MATRICES, verdict(matrices, { MOST_MATRICES, 0 }))
  end
end

local function show_targets(rows)
  local add
  local function target(title, peer, order, threads, ratio, bounds, fallback)
    add = add or begin_table("Targets", {
      "Ours              ", "Peer           ", "Order", "Threads", "Ratio", "At most", "Aim ", "Verdict        ",
    })
    add(title, peer, order, threads, ("%.2f"):format(ratio), bounds[1], bounds[2], verdict(ratio, bounds, fallback))
  end
  local ours, octave
  if wanted.parts.start then
    peers.cpu = false
    ours, octave = measure.start(program())
    say("\n### Start, one small problem, exit\n")
    local text = "srlab: %s. octave-cli: %s."
    say(text:format(ours and duration(ours) or "failed", octave and duration(octave) or "not installed"))
  end
  for _, row in ipairs(rows) do
    local bounds = row.case.targets[row.order]
    if bounds then
      target(row.case.title, PEERS[row.peer], row.order, row.threads, row.ratio, bounds, row.info.fallback)
    end
  end
  if ours and octave then
    target("start, sreig, exit", "octave-cli, eig", 4, "", ours / octave, START)
  end
end

--- Replaces what stands between the two marks in the manual, where the last table comes first.
local function write_manual()
  local path = folder .. "/../docs/speed.md"
  local old <close> = assert(io.open(path))
  local head, tail = old:read("a"):match "^(.-<!%-%- measured %-%->\n).*(<!%-%- end %-%->.*)$"
  assert(head, "docs/speed.md has lost its marks")
  local text = (table.concat(lines, "\n") .. "\n"):gsub("(\n### .*)(\n### .*)", "%2%1")
  local new <close> = assert(io.open(path, "w"))
  assert(new:write(head, "\n", text, "\n", tail))
end

peers.cpu = wanted.cpu
if wanted.child then
  return answer_parent()
end
describe_machine()
local _, cores = peers.threads()
local only = wanted.cpu and 1 or wanted.threads or cores == 1 and 1
local rows = {}
for _, threads in ipairs(only and { only } or { 1, cores }) do
  local more = time_cases(threads)
  table.move(more, 1, #more, #rows + 1, rows)
end
show_growth(rows)
if wanted.parts.memory then
  show_memory()
end
if wanted.parts.avx2 and select(2, processor()) == "avx512" then
  show_avx2()
end
show_targets(rows)
if wanted.write then
  write_manual()
end
