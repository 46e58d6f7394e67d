-- What a label of a balance may mean. words.csv is model-labelled, as the shipped mappings are.
local labels = require "../importers/matrix/labels"
local rc = require "refcarbon"

---@class draft.Meaning
---@field means string a fuel or a flow, or "skip"
---@field doubt? string why it is only a guess
---@field is_borrowed? boolean from a shipped mapping
---@field word string the known label that it comes from

---@class draft.Vocabulary
---@field product table<string, draft.Meaning> by key
---@field item table<string, draft.Meaning> by key
---@field keys table<string, string[]> those of each side, in order
---@field is_secondary table<string, true> by fuel
---@field translate fun(kind: string, text: string): string?
---@field sides table<string, "product"|"item"|false> by label
local Vocabulary = {}
Vocabulary.__index = Vocabulary

local kind_of = { product = "fuel", item = "flow" }

---The first meaning of a label stands.
---@param side "product"|"item"
---@param words any labels parted by ";"
---@param means string
---@param doubt? string
function Vocabulary:add(side, words, means, doubt)
  for word in tostring(words or ""):gmatch("[^;]+") do
    if not self[side][rc.key(word)] then
      self[side][rc.key(word)] = { means = means, doubt = doubt, word = word }
      table.insert(self.keys[side], rc.key(word))
    end
  end
end

---@param side "product"|"item"
---@param label string
---@return draft.Meaning? meaning only of the very label, apart from a unit in brackets
function Vocabulary:exact(side, label)
  local name, bracket = label:match("^(.-)%s*(%b())%s*$")
  label = name and labels.unit_in(bracket) and name or label
  local translated, known = self.translate(kind_of[side], label), self[side][rc.key(label)]
  if translated and (not known or known.is_borrowed) then
    return { means = translated, word = label }
  end
  return known
end

---The longest run of a label's words that is known; or else a known label that it abbreviates.
---@param side "product"|"item"
---@param label string
---@return draft.Meaning? meaning
---@return number weight
function Vocabulary:resemblance(side, label)
  local words, key = {}, rc.key(label)
  for word in label:gmatch("[%w\128-\255]+") do
    words[#words + 1] = word
  end
  for count = math.min(#words, 5), 1, -1 do
    for first = 1, #words < 15 and #words - count + 1 or 0 do
      local text = table.concat(words, " ", first, first + count - 1)
      local meaning = rc.key(text) ~= "total" and (self:exact(side, text) or self:exact(side, (text:gsub("[sS]$", ""))))
      if meaning and not meaning.is_borrowed then
        return meaning, count + 1 / (first + 1)
      end
    end
  end
  for _, known in ipairs(#key >= 4 and self.keys[side] or {}) do
    if known:sub(1, #key) == key then
      return self[side][known], 0.5
    end
  end
  return nil, 0
end

---@param side "product"|"item"
---@param label string
---@return draft.Meaning?
function Vocabulary:meaning(side, label)
  local exact, near = self:exact(side, label), self:resemblance(side, label)
  return exact or near and { means = near.means, word = near.word, doubt = ('only resembles "%s"'):format(near.word) }
end

---@param label string
---@return "product"|"item"|false side the one that the label is more like
function Vocabulary:side_of(label)
  if self.sides[label] == nil then
    local weights = {}
    for side in pairs(kind_of) do
      weights[side] = self:exact(side, label) and math.huge or select(2, self:resemblance(side, label))
    end
    self.sides[label] = weights.product > weights.item and "product" or weights.item > weights.product and "item"
  end
  return self.sides[label]
end

---@param shipped {fuels: string[], mappings: string[], translate: function} paths of tables, and the translations
---@return draft.Vocabulary
return function(shipped)
  local self = { product = {}, item = {}, is_secondary = {}, sides = {}, translate = shipped.translate }
  setmetatable(self, Vocabulary).keys = { product = {}, item = {} }
  for _, row in ipairs(rc.read "words.csv") do
    self:add(row.side, row.labels, row.means, row.doubt)
  end
  for _, path in ipairs(shipped.fuels) do
    for _, row in ipairs(rc.read(path)) do
      self:add("product", ("%s;%s;%s"):format(row.fuel, row.name or "", row.aliases or ""), row.fuel)
      self.is_secondary[row.fuel] = row.kind == "secondary" or nil
    end
  end
  -- What a label means in one country's balance is only a guess for another's.
  for _, path in ipairs(shipped.mappings) do
    for _, row in ipairs(rc.read(path)) do
      local side = row.product and not row.item and "product" or row.item and not row.product and "item"
      local label = tostring(row.product or row.item):gsub("^.* > ", "")
      if side and row[kind_of[side]] and not self[side][rc.key(label)] then
        local doubt = "means this in another country's balance"
        self[side][rc.key(label)] = { means = row[kind_of[side]], doubt = doubt, word = label, is_borrowed = true }
      end
    end
  end
  return self
end
