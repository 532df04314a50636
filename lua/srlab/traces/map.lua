--- Draws a matrix as a map, in which a character may stand for several entries: its pattern, or its magnitudes.
local grid = require "srlab.traces.grid"
local style = require "srlab.traces.style"

local map = {}

-- Of the marks that share a character, the first in this list shows.
local marks = {
  { name = "filled", sign = "*" },
  { name = "target", sign = "T" },
  { name = "annihilated", sign = "o" },
  { name = "bulge", sign = "#" },
  { name = "pivot", sign = "P" },
  { name = "changed", sign = "~" },
}
local rank = {}
for place, mark in ipairs(marks) do
  rank[mark.name] = place
end

-- The bands of the heat view end at these powers of ten, relative to the scale of the picture.
local bands = { -12, -8, -4, -2, -1, 1, 3, math.huge }
local heat_colors = { 63, 33, 37, 71, 136, 166, 160, 163 }
local heat_unicode = { "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█" }
local heat_ascii = { ",", ":", ";", "=", "x", "%", "&", "@" }

-- The bits of a braille character, by row and column of its dots.
local dots = { { 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 } }

--- For each of `count` entries along a side of a character, the first and last of its `size` dots that show it.
local function spread(count, size)
  local spans = {}
  for p = 1, count do
    local first = (p - 1) * size // count + 1
    spans[p] = { first, math.max(first, p * size // count) }
  end
  return spans
end

--- For each entry within a character, the dots that show it.
local function dot_masks(down, across)
  local masks = {}
  for p, rows in ipairs(spread(down, 4)) do
    masks[p] = {}
    for q, cols in ipairs(spread(across, 2)) do
      masks[p][q] = 0
      for row = rows[1], rows[2] do
        masks[p][q] = masks[p][q] | dots[row][cols[1]] | dots[row][cols[2]]
      end
    end
  end
  return masks
end

--- Sums up the entries of one character: its dots, whether none is 0, the largest magnitude and the first mark.
local function gather(picture, plan, top, left)
  local bits, full, largest, best = 0, true, 0, #marks + 1
  for p = 1, math.min(plan.down, #plan.rows - top + 1) do
    local i = plan.rows[top + p - 1]
    local row, row_marks, masks = picture.entries[i], picture.marks[i], plan.masks[p]
    for q = 1, math.min(plan.across, #plan.cols - left + 1) do
      local j = plan.cols[left + q - 1]
      local x, place = row[j], rank[row_marks[j]] or best
      if x == 0 then
        full = false
      else
        bits, largest = bits | masks[q], math.max(largest, x == x and math.abs(x) or math.huge)
        place = picture.bulge and place > rank.bulge and picture.bulge(i, j) and rank.bulge or place
      end
      best = place < best and place or best
    end
  end
  return bits, full, largest, marks[best]
end

local function heat_glyph(s, band)
  return style.paint(s, "38;5;" .. heat_colors[band], (s.utf8 and heat_unicode or heat_ascii)[band])
end

local function band_of(largest, scale)
  local power, band = math.log(largest, 10) - scale, 1
  while power >= bands[band] and band < #bands do
    band = band + 1
  end
  return band
end

--- Whether entries that have merely changed get a sign of their own. In the heat view that would hide the heat.
local function signs_changes(s, view)
  return view == "pattern" and not s.color
end

local function character(picture, s, plan, top, left)
  local bits, full, largest, mark = gather(picture, plan, top, left)
  local single = plan.down * plan.across == 1
  local changed = mark and mark.name == "changed"
  local gap = plan.width == 2 and (changed and plan.view == "heat" and "'" or " ") or ""
  if mark and (not changed or signs_changes(s, plan.view)) then
    return style.paint(s, mark.name, mark.sign) .. gap
  elseif bits == 0 then
    return (single and style.paint(s, "faint", style.glyphs(s).zero) or " ") .. gap
  elseif plan.view == "heat" then
    return heat_glyph(s, band_of(largest, picture.scale)) .. gap
  end
  local role = changed and "changed" or nil
  if s.utf8 and not single then
    return style.paint(s, role, utf8.char(0x2800 + bits):rep(plan.width))
  end
  return style.paint(s, role, full and "x" or ":") .. gap
end

--- How many entries go into a character, and where the rules run. A rule needs a boundary between characters.
local function plan_for(picture, s, view, height)
  local plan = { view = view, margin = math.max(#tostring(#picture.entries), 2) + 2 }
  local row_rule, col_rule
  plan.rows, row_rule = grid.order(#picture.entries, picture.halves, s.layout)
  plan.cols, col_rule = grid.order(#picture.entries[1], picture.halves, s.layout)
  local room = math.max(s.columns - plan.margin - 2, 1)
  plan.down = math.max(math.ceil(#plan.rows / (height - 1)), 1)
  plan.across = math.ceil(#plan.cols / room)
  if plan.across > 1 then -- keep the shape of the matrix
    plan.down = math.max(plan.down, plan.across)
    plan.across = math.max(plan.across, plan.down // 3)
  end
  plan.down = plan.down == 3 and 4 or plan.down
  plan.width = plan.down <= 2 and 2 * #plan.cols <= room and 2 or 1
  plan.masks = dot_masks(plan.down, plan.across)
  local spare = math.ceil(#plan.rows / plan.down) + 2 <= height
  plan.row_rule = row_rule and spare and row_rule % plan.down == 0 and row_rule
  plan.col_rule = col_rule and col_rule % plan.across == 0 and col_rule
  return plan
end

--- The numbers of some columns, each beginning above its column.
local function header(plan)
  local line, position = "", plan.margin
  local every = plan.across * (plan.width == 2 and 5 or 10)
  for left = 1, #plan.cols, plan.across do
    local start = plan.col_rule and left > plan.col_rule and plan.col_rule or 0
    if (left - 1 - start) % every == 0 and #line < position and left + 2 * plan.across <= #plan.cols + 1 then
      line = line .. (" "):rep(position - #line) .. plan.cols[left]
    end
    position = position + plan.width + (left + plan.across - 1 == plan.col_rule and plan.width or 0)
  end
  return line
end

local function legend(picture, s, plan)
  local items = {}
  for _, name in ipairs { "target", "pivot", "annihilated", "filled", picture.bulge and "bulge" or nil } do
    items[#items + 1] = style.paint(s, name, marks[rank[name]].sign) .. " " .. name
  end
  if plan.view == "pattern" then
    items[#items + 1] = s.color and style.paint(s, "changed", "changed") or "~ changed"
  elseif plan.width == 2 then
    items[#items + 1] = "changed'"
  end
  if plan.down * plan.across > 1 then
    items[#items + 1] = style.paint(s, "faint", ("%dx%d a cell"):format(plan.down, plan.across))
  end
  return items
end

--- The key of the heat view: each band, and the magnitude at which the next begins.
local function heat_key(picture, s)
  local parts = {}
  for band, power in ipairs(bands) do
    parts[band] = heat_glyph(s, band) .. (band < #bands and (" 1e%d"):format(power + picture.scale) or "")
  end
  return (" "):rep(3) .. table.concat(parts, " ")
end

--- Draws the whole matrix within `height` lines. For the heat view, `picture.scale` is the power of ten of an entry
--- of ordinary size.
---@param picture srlab.Picture|{ scale: integer }
---@param s srlab.Style
---@param view "pattern"|"heat"
---@param height number
---@return string[] lines
---@return string[] legend its items
function map.draw(picture, s, view, height)
  local plan, glyphs = plan_for(picture, s, view, height - (view == "heat" and 1 or 0)), style.glyphs(s)
  local function line(label, bar, content)
    local parts = { style.paint(s, "faint", ("%" .. plan.margin - 1 .. "s"):format(label)), " " }
    for left = 1, #plan.cols, plan.across do
      parts[#parts + 1] = content(left)
      parts[#parts + 1] = left + plan.across - 1 == plan.col_rule and style.paint(s, "faint", bar) or nil
    end
    return (table.concat(parts):gsub(" +$", ""))
  end

  local lines = { style.paint(s, "faint", header(plan)) }
  for top = 1, #plan.rows, plan.down do
    lines[#lines + 1] = line(plan.rows[top], glyphs.down .. (" "):rep(plan.width - 1), function(left)
      return character(picture, s, plan, top, left)
    end)
    if top + plan.down - 1 == plan.row_rule then
      lines[#lines + 1] = line("", glyphs.cross .. glyphs.across:rep(plan.width - 1), function()
        return style.paint(s, "faint", glyphs.across:rep(plan.width))
      end)
    end
  end
  lines[#lines + 1] = view == "heat" and heat_key(picture, s) or nil
  return lines, legend(picture, s, plan)
end

return map
