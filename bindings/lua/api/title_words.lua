-- Finds a basis, a unit, a country or a year in the words of one title.
local core = require "core"
local countries = require "lua.api.countries"

local title_words = {}

---@param text string
---@return table<string, true>
local function set_of(text)
  local set = {}
  for word in text:gmatch "%S+" do
    set[word] = true
  end
  return set
end

local longest_phrase = 5 -- words

---These say only what any table of ours is about.
local plain = set_of [[a all and annual at balance balances basis by calorific coal consumption country data energy
  exports figures final for fossil fuel fuels gas gaseous imports in liquid national natural of oil on petroleum
  preliminary primary production products provisional solid statistics summary supply table the total unit units value
  values year
  annee bilan d de des du en energetique energie la le pays provisoire tableau unite
  ano balanco cuadro da del do el em energetico energia nacional pais tabela unidad unidade]]
---With one of these, a year is that of the file and not of its figures.
local about_the_file =
  set_of [[accessed actualizado atualizado based copyright created downloaded edicao edicion edition
  extracted fonte fuente guidelines ipcc note notes prepared printed publicado publie published released revised since
  source sources submission update updated version yearbook]]
local hedges = set_of "coal converted except excepto exceto gas gases gaz not oil salvo sauf"
local before_a_unit = set_of "in en em unit units unite unidad unidade"
local multipliers = set_of "000 000s billion billions lakh miles milliers million millions thousand thousands"
local measures = set_of "TJ kt m3"
local bases = {
  gross = set_of "gcv hhv grossbasis grosscalorific grosscv grossheat grossheating grossterms higherheating",
  net = set_of "ncv lhv netbasis netcalorific netcv netheat netheating netterms lowerheating",
}

---@class private.Title
---@field text string
---@field basis string[] each of these four lists what it states
---@field unit string[]
---@field country string[]
---@field year integer[]
---@field is_plain boolean it says nothing else
---@field is_hedged boolean it may mean a basis for some of the figures alone
---@field is_scaled boolean it has a word such as "thousands" that is no part of its unit

---@param text string
---@return string[] clauses what stands between its brackets and punctuation
local function clauses_of(text)
  local clauses, parted = {}, text:gsub("(%d),(%d%d%d)", "%1%2")
  for _, mark in ipairs { "\u{2013}", "\u{2014}", " %- ", "%. " } do
    parted = parted:gsub(mark, ",")
  end
  for clause in parted:gmatch "[^,;:()%[%]\n]+" do
    clauses[#clauses + 1] = clause:match "^%s*(%S.-)[%s.]*$"
  end
  return clauses
end

---Takes out of a text the runs of words that `meaning` knows, the longest first.
---@param text string
---@param meaning fun(phrase: string): any
---@param found any[] takes their meanings
---@return string rest
local function take_phrases(text, meaning, found)
  local words, rest, first = {}, {}, 1
  for word in text:gmatch "%S+" do
    words[#words + 1] = word
  end
  while first <= #words do
    local last, value = math.min(first + longest_phrase, #words + 1), nil
    while last > first and not value do
      last = last - 1
      value = meaning(table.concat(words, " ", first, last))
    end
    found[#found + 1], rest[#rest + 1], first = value, not value and words[first] or nil, last + 1
  end
  return table.concat(rest, " ")
end

---@param text string
---@param set table<string, true>
---@return boolean any of its words is in the set
---@return boolean all are, but for the number of a table
local function has_words(text, set)
  local any, all = false, true
  for word in text:gmatch "[^%s(),;:]+" do
    local key = core.normalise(word)
    any, all = any or set[key] ~= nil, all and (set[key] ~= nil or key == "" or key:find "^%d%d?%a?$" ~= nil)
  end
  return any, all
end

---@param phrase string
---@return string?
local function basis_named(phrase)
  local key = core.normalise(phrase)
  return bases.gross[key] and "gross" or bases.net[key] and "net" or core.translate("basis", phrase)
end

---@param phrase string
---@return integer?
local function year_named(phrase)
  return math.tointeger(tonumber(phrase:match "^(19[5-9]%d)[*.]?$" or phrase:match "^(20%d%d)[*.]?$" or ""))
end

---The size of a unit that an amount of fuel may have.
---@param context private.Context
---@param text string
---@return string?
function title_words.size_of(context, text)
  local one = core.input(context.units, { value = 1, unit = text })
  local node = one and one:describe()
  return node and measures[node.base_unit] and ("%.9g %s"):format(node.base_value, node.base_unit) or nil
end

---A unit stands alone in a clause, or ends one after a year or a word such as "in".
---@param context private.Context
---@param clause string
---@param title private.Title
---@return string rest
local function take_unit(context, clause, title)
  local starts = { 1 }
  for word, after in clause:gmatch "(%S+)%s+()" do
    starts[#starts + 1] = (before_a_unit[core.normalise(word)] or year_named(word)) and after or nil
  end
  for _, start in ipairs(starts) do
    local text = clause:sub(start):gsub(" at%f[%A].*", ""):gsub(" on%f[%A].*", ""):gsub(" by .*", "")
    text = text:gsub(" [Gg]ross$", ""):gsub(" [Nn]et$", "")
    local is_unit = (#text > 1 or title.text == "t") and title_words.size_of(context, text) or core.is_ambiguous(text)
    if is_unit and not year_named(text:match "^%S+") then
      table.insert(title.unit, text)
      return clause:sub(1, start - 1) .. clause:sub(start + #text)
    end
  end
  return clause
end

---A country counts only in a clause that says nothing else, unlike "Imports from Tanzania" or "New Mexico".
---@param context private.Context
---@param clause string
---@param title private.Title
---@return string rest
local function take_country(context, clause, title)
  local found = {}
  ---@param phrase string
  ---@return string?
  local function country_named(phrase)
    if (#phrase > 3 or phrase:find "^%u%u%u$") and phrase:find "^[%u\xC3]" then
      local code, name = countries.code(context, phrase)
      return name and code
    end
  end
  local rest = take_phrases(clause, country_named, found)
  if not select(2, has_words(rest, plain)) then
    return clause
  end
  table.move(found, 1, #found, #title.country + 1, title.country)
  return rest
end

---@param context private.Context
---@param text string
---@return private.Title
function title_words.parse(context, text)
  local title = { text = text, basis = {}, unit = {}, country = {}, year = {}, is_hedged = has_words(text, hedges) }
  local is_dated, clauses = not has_words(text, about_the_file), clauses_of(text)
  for i, clause in ipairs(clauses) do
    clauses[i] = take_unit(context, take_phrases(clause, basis_named, title.basis), title)
  end
  for i, clause in ipairs(clauses) do
    local key = core.normalise(clause)
    if bases[key] and (title.unit[1] or #clauses == 1 or has_words(text, set_of "basis")) then
      clauses[i], title.basis[#title.basis + 1] = "", key
    elseif is_dated then
      clauses[i] = take_country(context, take_phrases(clause, year_named, title.year), title)
    end
  end
  local rest, other_units = table.concat(clauses, " "), {}
  ---@param phrase string
  ---@return string?
  take_phrases(title.unit[1] and rest or "", function(phrase)
    return #phrase > 1 and (phrase:find "quivalent" and phrase or title_words.size_of(context, phrase)) or nil
  end, other_units)
  title.is_scaled = has_words(rest, multipliers) or other_units[1] ~= nil or rest:find "[x\x97] ?1 ?000" ~= nil
  title.unit, title.is_plain = title.is_scaled and {} or title.unit, select(2, has_words(rest, plain))
  return title
end

return title_words
