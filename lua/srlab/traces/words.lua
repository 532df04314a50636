--- Puts a step into words: what was done, and why.
local numbers = require "srlab.traces.numbers"
local text = require "srlab.traces.text"

--- A step and its surroundings.
---@class srlab.Scene
---@field t srlab.Trace
---@field k integer
---@field step srlab.RawStep
---@field before userdata the matrix before the step
---@field after userdata
---@field part? "left"|"right" if only one of the two multiplications is meant

local words = {}
local show = numbers.show

local function span(first, last)
  return first == last and tostring(first) or first .. ":" .. last
end

--- The ranges of rows that a step aims at, each as {first, last}.
---@param step srlab.RawStep
---@return integer[][]
function words.target_ranges(step)
  local ranges, ends = {}, step.column and step.targets or { 0, 0, 0, 0 }
  for i = 1, 3, 2 do
    if ends[i] > 0 and ends[i] <= ends[i + 1] then
      ranges[#ranges + 1] = { ends[i], ends[i + 1] }
    end
  end
  return ranges
end

--- The entries that a step aims at and that are not 0 in `A`.
---@param step srlab.RawStep
---@param A userdata
---@return integer[][]
function words.targets(step, A)
  local entries = {}
  for _, range in ipairs(words.target_ranges(step)) do
    for i = range[1], range[2] do
      entries[#entries + 1] = A(i, step.column) ~= 0 and { i, step.column } or nil
    end
  end
  return entries
end

--- The targets as "(2,1) = 5", or "(2:3,1) and (5:6,1)", and whether they are several.
local function targets_phrase(step, A, bare)
  local entries = words.targets(step, A)
  if #entries == 1 then
    local i, j = table.unpack(entries[1])
    return ("(%d,%d)"):format(i, j) .. (bare and "" or " = " .. show(A(i, j))), false
  end
  local parts = {}
  for i, range in ipairs(words.target_ranges(step)) do
    parts[i] = ("(%s,%d)"):format(span(range[1], range[2]), step.column)
  end
  return parts[1] and table.concat(parts, " and ") or "nothing", #entries > 1
end

local function pivot_phrase(step)
  return step.pivot and step.column and ("(%d,%d)"):format(step.pivot, step.column)
end

--- A transformation by name and place: "a Givens rotation in the plane (3,6)". Nothing for a notice.
---@param step srlab.RawStep
---@param n integer half the number of rows
---@return string?
function words.name(step, n)
  local kind, first, last = step.kind, step.first, step.last
  if not first then
    return nil
  elseif kind == "givens" or kind == "plain-givens" then
    return ("a Givens rotation in the plane (%d,%d)"):format(first, kind == "givens" and n + first or last)
  elseif kind == "rotation" then
    return ("a rotation in planes (%d,%d) and (%d,%d)"):format(first, last, n + first, n + last)
  elseif kind == "plain-householder" then
    return "a Householder reflector on rows " .. span(first, last)
  end
  local noun = ({ householder = "Householder reflector", gauss = "Gauss transformation" })[kind] or kind
  return ("a %s on rows %s and %s"):format(noun, span(first, last), span(n + first, n + last))
end

local function capital(sentence)
  return (sentence:gsub("^%l", string.upper))
end

--- Why a step annihilates its targets.
local function purpose(step)
  if step.phase == "chase" then
    return "to chase the bulge down"
  elseif step.cure == "orthogonal" then
    return "in place of the transvection that broke down"
  elseif step.cure and step.phase ~= "cure" then
    return "to restore the form after the cure"
  elseif step.kind == "givens" then
    return ("to clear the lower half of column %d"):format(step.column)
  elseif step.kind == "gauss" then
    return "as no orthogonal step can without spoiling zeros"
  elseif step.kind == "transvection" then
    return ("to finish column %d at once"):format(step.column)
  end
  return ("to gather column %d into row %d"):format(step.column, step.pivot or step.first)
end

--- What a transformation that aims at no entry is for.
local function aimless(step)
  if step.kind == "scaling" then
    return "evens out the sizes of rows and columns, so that rounding does less harm"
  elseif step.phase == "cure" then
    return ("changes column %d of S, so that the reduction goes on from there with new pivots"):format(step.first)
  elseif step.phase == "shift" then
    return "comes from the first column of p(H): it brings in the shifts, and makes a bulge"
  elseif step.phase == "factor" then
    return "comes from the SR decomposition of p(H), and is applied to H as a similarity"
  end
  return "is applied as given, and aims at no entry"
end

--- The paper's cure: its first step mixes column j with the next, and its second removes what that filled in.
local function local_cure(scene, n)
  local step = scene.step
  local j = step.column
  if j > n then
    return ("annihilates %s, which the cure had filled in"):format((targets_phrase(step, scene.before)))
  elseif step.first == j and n + j <= scene.t.rows then
    local message = "mixes column %d with the next, to give the stage a new pivot: (%d,%d) is now %s"
    return message:format(j, n + j, j, show(scene.after(n + j, j)))
  end
end

local function action(scene, n)
  local step = scene.step
  if #words.target_ranges(step) == 0 then
    return aimless(step)
  end
  local cure = step.phase == "cure" and step.cure ~= "orthogonal" and local_cure(scene, n)
  if cure then
    return cure
  end
  local targets, several = targets_phrase(step, scene.before)
  local done = "annihilates " .. targets .. (step.pivot and " against " .. pivot_phrase(step) or "")
  if #words.targets(step, scene.after) > 0 then
    return ("%s, but the right multiplication fills %s in again"):format(done, several and "them" or "it")
  end
  return done .. ", " .. purpose(step)
end

local function half_sentence(scene, name)
  local step = scene.step
  local aimed = #words.target_ranges(step) > 0
  if scene.part == "left" then
    local result = aimed and " and annihilates " .. targets_phrase(step, scene.before) or ""
    return ("From the left alone, %s mixes those rows%s."):format(name, result)
  end
  local refilled = #words.targets(step, scene.after) > 0
  local result = not aimed and "" or (refilled and ", and fills column %d in again" or "; column %d keeps its zeros")
  local sentence = "From the right, its inverse mixes the same columns to complete the similarity"
  return sentence .. result:format(step.column) .. "."
end

local function complex_number(re, im)
  return im == 0 and show(re) or ("%s%s%si"):format(show(re), im < 0 and "-" or "+", show(math.abs(im)))
end

local notices = {}

function notices.breakdown(scene)
  local step = scene.step
  local targets, several = targets_phrase(step, scene.before)
  local pivot = pivot_phrase(step)
  if not pivot then
    return "The next transformation does not exist: its pivot is 0."
  end
  local value = scene.before(step.pivot, step.column)
  local size = value == 0 and "0" or ("0 to rounding (%s)"):format(show(value, 2))
  return ("%s must go, but %s pivot %s is %s."):format(targets, several and "their" or "its", pivot, size)
end

notices["near-breakdown"] = function(scene)
  local step = scene.step
  local ratio = ("the ratio %s is past tau = %s."):format(show(step.values[1], 2), show(step.values[2], 2))
  local pivot = pivot_phrase(step)
  if not pivot then
    return "The next transformation would magnify errors too much: " .. ratio
  end
  local targets, several = targets_phrase(step, scene.before)
  local value = show(scene.before(step.pivot, step.column), 2)
  return ("%s must go, but %s pivot %s is only %s: %s"):format(targets, several and "their" or "its", pivot, value, ratio)
end

function notices.negligible(scene)
  local targets, several = targets_phrase(scene.step, scene.before)
  return ("%s %s no more than rounding error, and so set to 0."):format(targets, several and "are" or "is")
end

function notices.deflation(scene)
  if #words.targets(scene.step, scene.before) == 0 then
    return "The problem splits in two here, since the entry that joins its parts is 0."
  end
  return targets_phrase(scene.step, scene.before) .. " has become negligible and is set to 0: the problem splits there."
end

function notices.shift(scene)
  local step = scene.step
  local v = step.values
  local shifts = complex_number(v[1], v[2]) .. " and " .. complex_number(v[3], v[4])
  local negatives = step.hamiltonian and ", with their negatives," or ""
  local message = "The shifts %s%s are the roots of p for this sweep over pairs %s, to draw out eigenvalues near them."
  return message:format(shifts, negatives, span(step.stage, step.window[2]))
end

function notices.undo(scene)
  local step = scene.step
  local frame = step.back == 0 and "the input" or "that of step " .. step.back
  if step.cure then
    return ("The sweep is rejected, to be tried with other shifts: the matrix is again %s."):format(frame)
  end
  return ("The move is taken back: the matrix is again %s."):format(frame)
end

function notices.hamiltonian()
  return "The matrix is Hamiltonian to rounding and is made exactly so, for eigenvalues in exact pairs."
end

function notices.fallback(scene)
  local reason = scene.t.texts[scene.k]
  return "LAPACK finishes the work" .. (reason and ": " .. text.line(reason):gsub("%.$", "") or "") .. "."
end

function notices.note(scene)
  return text.line(scene.t.texts[scene.k] or "")
end

notices.failure = notices.note

--- The one sentence of a frame.
---@param scene srlab.Scene
---@return string
function words.sentence(scene)
  local n = scene.t.rows // 2
  local name = words.name(scene.step, n)
  if not name then
    return notices[scene.step.kind](scene)
  elseif scene.part then
    return half_sentence(scene, name)
  end
  return capital(("%s %s."):format(name, action(scene, n)))
end

local coming = {
  breakdown = "a breakdown",
  ["near-breakdown"] = "a near-breakdown",
  negligible = "rounding error is set to 0",
  deflation = "a deflation",
  shift = "the shifts of a new sweep",
  undo = "an undo",
  hamiltonian = "the matrix is made exactly Hamiltonian",
  fallback = "LAPACK takes over",
  note = "a note",
  failure = "a failure",
}

--- A step in a few words, before it is taken on the matrix `A`.
---@param step srlab.RawStep
---@param A userdata
---@return string
function words.preview(step, A)
  local name = words.name(step, A.rows // 2)
  if not name then
    return step.kind == "undo" and step.cure and "the sweep is rejected" or coming[step.kind]
  elseif step.phase == "cure" then
    return "cure by " .. name
  end
  return #words.target_ranges(step) > 0 and name .. ", for " .. targets_phrase(step, A, true) or name
end

--- The numbers that define a transformation, such as "c = 0.6, s = 0.8". Nothing for a notice.
---@param step srlab.RawStep
---@return string?
function words.parameters(step)
  if step.kind == "gauss" then
    return "nu = " .. show(step.s)
  elseif step.kind == "scaling" then
    local least, most = math.huge, 0
    for _, factor in ipairs(step.v) do
      least, most = math.min(least, factor), math.max(most, factor)
    end
    return least == most and "factor " .. show(most) or ("factors %s to %s"):format(show(least, 2), show(most, 2))
  elseif step.v then
    return (step.kind == "transvection" and "c = " or "beta = ") .. show(step.c)
  end
  return step.first and ("c = %s, s = %s"):format(show(step.c), show(step.s))
end

return words
