-- Table 9: why a figure is NE, or where one that is IE was included.
--
-- An entry names its row in free text: by a code, by a path of codes or of titles, and then perhaps by its fuels.
local Tree = require "./tree"
local labels = require "./labels"
local rc = require "refcarbon"

---@class unfccc.Reason
---@field key "NE"|"IE"
---@field gas string as rc.key gives it
---@field category unfccc.Category
---@field fuels string the words after the category, as rc.key gives them
---@field reason? string
---@field included_in? string

---@class unfccc.reasons
local reasons = {}

---The words by which an entry names a group of fuels, as in "Liquid, solid and gaseous fuels".
local group_words = { other_fossil = "otherfossil" }

---@param category unfccc.Category
---@param segment string
---@return unfccc.Category?
local function child_named(category, segment)
  local key = labels.key(segment)
  for _, child in ipairs(key ~= "" and category.children or {}) do
    local title = labels.key(child.title)
    if title == key or not child.is_own and title:find(key, 1, true) == 1 and #key > 8 then
      return child
    end
  end
end

---@param tree unfccc.Tree
---@param path string
---@return unfccc.Category? category nil if the path is of another sector or table
---@return string fuels
local function follow(tree, path)
  local category, rest = nil, {}
  local parted = path:gsub("%s+[>\\]%s*", "\0"):gsub(path:find("^1%.%u%u?%s%s") and "/" or "\0", "\0")
  for segment in parted:gmatch("[^\0]+") do
    local code = labels.code(segment)
    local found = code and (tree:get(code) or tree:parent_of(code))
      or category and not rest[1] and child_named(category, segment)
      or not category and rc.key(segment) == "energy" and tree:get("1")
    if found then
      category, rest = found, {}
    elseif category then
      rest[#rest + 1] = labels.key(segment)
    end
  end
  return category ~= tree:get("1") and category or nil, table.concat(rest)
end

---The CRF lists a row and its parents in one cell, a line each. The explanation is for the lowest.
---@param text string
---@return string[]
local function lowest_paths(text)
  local paths = {}
  for path in text:gmatch("[^\r\n]+") do
    paths[#paths + 1] = not text:find(path .. "/", 1, true) and path or nil
  end
  return paths
end

---@param row rc.SheetRow
---@param left integer
---@return table<string, integer>
local function columns_of(row, left)
  local at = {}
  for column = left + 1, left + 6 do
    local heading = rc.key(row[column])
    local name = heading:find("^source") and "path"
      or heading:find("^allocationasper") and "allocation"
      or heading:find("^allocationused") and "included_in"
      or heading:find("^explanation") and "reason"
    at[name or ""] = column
  end
  return at
end

---Whether an entry is about Table 1.A(b) or 1.A(d), whose rows are fuels and no categories.
---@param path string
---@return boolean
local function is_of_reference(path)
  local key = rc.key(path)
  return (key:find("referenceapproach") or key:find("feedstocksreductants") or path:find("^1%.A%([bd]%)")) ~= nil
end

---The keys of those two tables belong to no source, so they are found by the entries that Table 9 has for them.
---@param book unfccc.Book
---@param key string
---@param entries {row: rc.SheetRow, column: integer, path: string}[]
local function find_unexplained(book, key, entries)
  local fuels = {}
  for _, entry in ipairs(entries) do
    local fuel = entry.path:match(".*%s[>\\]%s*(.+)") or entry.path:match("[^/]*$")
    fuels[#fuels + 1], fuels[fuel] = not fuels[fuel] and fuel or nil, true
  end
  if entries[1] then
    local text = "%s has no explanation in Table 9 for these fuels of Table 1.A(b) or 1.A(d): %s."
    book:find("unexplained_key", {
      place = entries[1].row:place(entries[1].column),
      text = text:format(key, table.concat(fuels, "; ")),
    }, key == "IE" and "Say where it is included." or "Say why it is not estimated.")
  end
end

---@param book unfccc.Book
---@param tree unfccc.Tree
---@return unfccc.Reason[]
function reasons.read(book, tree)
  local found, list, at, gas = book:background("Table9", "GHG"), {}, {}, ""
  local unexplained = { NE = {}, IE = {} }
  for row in found and found.sheet:rows(found.header.line) or next, {} do
    ---@cast found unfccc.Table
    local first = rc.key(row[found.left])
    if first == "ghg" then
      at = columns_of(row, found.left)
    elseif at.path and at.reason then
      gas = first ~= "" and first or gas
      local reason, included_in = row[at.reason]:match("%S.*"), at.included_in and row[at.included_in]:match("%S.*")
      -- Some name only the sector as the source, and the category as its place in the Guidelines.
      local paths = at.allocation and rc.key(row[at.path]) == "energy" and row[at.allocation] or row[at.path]
      local is_of_supply = is_of_reference(paths)
      if is_of_supply and not (reason or included_in) then
        table.insert(unexplained[at.included_in and "IE" or "NE"], { row = row, column = at.reason, path = paths })
      end
      for _, path in ipairs((reason or included_in) and not is_of_supply and lowest_paths(paths) or {}) do
        local category, fuels = follow(tree, path)
        list[#list + 1] = category
          and {
            key = at.included_in and "IE" or "NE",
            gas = gas,
            category = category,
            fuels = fuels,
            reason = reason,
            included_in = included_in,
          }
      end
    end
  end
  find_unexplained(book, "NE", unexplained.NE)
  find_unexplained(book, "IE", unexplained.IE)
  return list
end

---How closely an entry names a source's fuel: 2 by its row, 1 by its group, 0 with all others.
---@param words string
---@param source unfccc.Source
---@return integer?
local function fuel_fit(words, source)
  local kind = source.kind
  if not kind or words == "" or words:find("allfuels") then
    return 0
  elseif words:find(labels.key(source.line.label), 1, true) then
    return 2
  end
  return words:find(group_words[kind.group] or kind.group, 1, true) and 1 or nil
end

---The entry that explains a key: that of its own row, or else of the nearest row above. A row that is a total
---has its key from the rows below it, so theirs serve too.
---@param list unfccc.Reason[]
---@param source unfccc.Source
---@param key string
---@param gas string
---@return unfccc.Reason?
function reasons.find(list, source, key, gas)
  local best, best_fit = nil, -1
  for _, entry in ipairs(list) do
    local is_above = Tree.lies_in(source.category, entry.category)
    local fit = entry.key == key
      and entry.gas:find(gas:lower(), 1, true)
      and (is_above or Tree.lies_in(entry.category, source.category))
      and fuel_fit(entry.fuels, source)
    fit = fit and fit + (is_above and 3 * #entry.category.code or 0)
    if fit and fit > best_fit then
      best, best_fit = entry, fit
    end
  end
  return best
end

return reasons
