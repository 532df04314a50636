-- Makes the picture of the stepper: runs srlab in a terminal of 80x24, and writes that screen as SVG.
--   build/srlab tools/picture.lua docs/stepper.svg [LINE...]
-- The lines are typed at the prompt in the place of the usual ones. Those of docs/bulge.svg are
--   'seed(1); step(sreig, randn(60, 60))' 'sweep 3' 'next 51'
package.path = arg[0]:gsub("picture%.lua$", "../tests/?.lua;") .. package.path
local system = require "support.system"
local tmux = require "support.tmux"

local LINES = { 'step(jhess<cure=true>, gallery "a12")', "goto 5" }
local COLUMNS, ROWS = 80, 24
local CELL, LEADING, MARGIN = 9, 19, 14
local GROUND, INK, FAINT = "#14181f", "#d5dae1", "#7d8794"
local PALETTE = { [0] = "#101010", "#c9372c", "#4fbf67", "#e6c04a", "#3567d6", "#a845c4", "#55c4dc", "#ffffff" }

-- Lines are drawn, not set in type, so that they join whatever the font: x, y, width and height within a cell.
local ACROSS, DOWN = { 0, 9, CELL, 1 }, { 4, 0, 1, LEADING }
local STROKES = { ["─"] = { ACROSS }, ["━"] = { { 0, 8, CELL, 3 } }, ["│"] = { DOWN }, ["┼"] = { ACROSS, DOWN } }
local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }

-- The screen, with its colours, after the lines have been typed.
local function capture(lines)
  local terminal <close> = tmux { columns = COLUMNS, rows = ROWS }
  local screen = terminal:wait ">$"
  for _, line in ipairs(lines) do
    local before = screen
    terminal:enter(line)
    repeat
      screen = terminal:wait ">$"
    until screen ~= before
  end
  return terminal:screen(true)
end

-- A colour of the 6x6x6 cube that follows the first 16.
local function cube(index)
  local function level(place)
    local value = (index - 16) // place % 6
    return value == 0 and 0 or 55 + 40 * value
  end
  return ("#%02x%02x%02x"):format(level(36), level(6), level(1))
end

-- The pen after the parameters of an SGR sequence.
local function change(pen, parameters)
  pen = { ink = pen.ink, ground = pen.ground, bold = pen.bold, faint = pen.faint }
  parameters = parameters:gsub("38;5;(%d+)", function(index)
    pen.ink = cube(tonumber(index))
    return ""
  end)
  for word in parameters:gmatch "%d+" do
    local code = tonumber(word)
    if code == 0 then
      pen = {}
    elseif code == 7 then
      pen.ink, pen.ground = GROUND, INK
    elseif code < 30 then
      pen.bold, pen.faint = code == 1, code == 2
    else
      pen[code // 10 == 4 and "ground" or "ink"] = PALETTE[code % 10]
    end
  end
  return pen
end

local function rectangle(x, y, width, height, fill)
  return ('<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>'):format(x, y, width, height, fill)
end

-- Adds the elements for characters that share a pen. Each has its own position, so that any font keeps the columns.
local function draw_run(out, run, pen, x, y)
  local ink, places, letters = pen.ink or pen.faint and FAINT or INK, {}, {}
  out[#out + 1] = pen.ground and rectangle(x, y, CELL * utf8.len(run), LEADING - 1, pen.ground)
  for character in run:gmatch(utf8.charpattern) do
    for _, stroke in ipairs(STROKES[character] or {}) do
      out[#out + 1] = rectangle(x + stroke[1], y + stroke[2], stroke[3], stroke[4], ink)
    end
    if character ~= " " and not STROKES[character] then
      places[#places + 1], letters[#letters + 1] = x, ENTITIES[character] or character
    end
    x = x + CELL
  end
  local form = '<text x="%s" y="%d" fill="%s"%s>%s</text>'
  local weight = pen.bold and ' font-weight="bold"' or ""
  out[#out + 1] = places[1] and form:format(table.concat(places, " "), y + 14, ink, weight, table.concat(letters))
end

local function svg(screen)
  local width, height = COLUMNS * CELL + 2 * MARGIN, ROWS * LEADING + 2 * MARGIN
  local out = {
    ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-size="15"'):format(width, height)
      .. ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">',
    "<title>The stepper of srlab in a terminal</title>",
    ('<rect width="%d" height="%d" rx="8" fill="%s"/>'):format(width, height, GROUND),
  }
  local pen, y = {}, MARGIN
  for line in screen:gmatch "[^\n]*" do
    local x = MARGIN
    for run, parameters in (line .. "\27[m"):gmatch "([^\27]*)\27%[([%d;]*)m" do
      draw_run(out, run, pen, x, y)
      x, pen = x + CELL * utf8.len(run), change(pen, parameters)
    end
    y = y + LEADING
  end
  return table.concat(out, "\n") .. "\n</svg>\n"
end

local path = assert(arg[1], "usage: srlab tools/picture.lua FILE.svg [LINE...]")
system.write(path, svg(capture(arg[2] and { table.unpack(arg, 2) } or LINES)))
