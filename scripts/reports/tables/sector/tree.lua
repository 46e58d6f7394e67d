-- The rows of result:emissions() as a tree of categories, each with its sources.

---A fuel, an activity or a measured figure in one category, with all its gases.
---@class tables.Source: tables.Figures
---@field first rc.EmissionRow what its rows have in common
---@field gases table<string, rc.EmissionRow>
---@field kind? tables.FuelRow the row of fuel that it is in

---@class tables.Category
---@field code string
---@field title string
---@field depth integer
---@field is_own boolean
---@field parent? tables.Category
---@field children tables.Category[]
---@field sources tables.Source[] those on it, and not on a child
---@field totals table<string, rc.EmissionRow> by gas; empty if nothing is in or below it
---@field gases table<string, true> those that a source in or below it has a row for
---@field has_figures? boolean in or below it
---@field has_own_amounts? boolean on it, and not on a child
---@field is_undivided? boolean a category above it has amounts of its own, some of which may be this one's
---@field background? tables.Row|tables.Block its row in a background table

local greenhouse = { "CO2", "CH4", "N2O" }

---@param category tables.Category
---@param row rc.EmissionRow
local function add_source(category, row)
  local source = category.sources[#category.sources]
  local first = source and source.first
  if
    not (
      first
      and first.id == row.id
      and first.kind == row.kind
      and first.technology == row.technology
      and not source.gases[row.gas]
    )
  then
    source = { first = row, gases = {}, values = {}, columns = {} }
    category.sources[#category.sources + 1] = source
  end
  source.gases[row.gas] = row
  local has_figure = (row.emissions_kt or row.activity) and true
  local above = category ---@type tables.Category?
  source.has_figures = source.has_figures or has_figure
  while above and not (above.gases[row.gas] and (above.has_figures or not has_figure)) do
    above.gases[row.gas], above.has_figures = true, above.has_figures or has_figure
    above = above.code ~= "1.D" and above.parent or nil
  end
end

---Coal mines have no N2O, and no table should show that as not estimated.
---@param category tables.Category
local function drop_absent_gases(category)
  local totals = category.totals
  for _, gas in ipairs(category.gases.CO2e and greenhouse or {}) do
    totals[gas] = (category.gases[gas] or totals[gas] and totals[gas].stated) and totals[gas] or nil
  end
end

---@param category tables.Category
local function mark_undivided(category)
  for _, source in ipairs(category.sources) do
    local kt = source.gases.CO2e and source.gases.CO2e.emissions_kt
    if kt and (kt ~= 0 or source.first.kind ~= "memo") then
      category.has_own_amounts = true
    end
  end
  for _, child in ipairs(category.children) do
    child.is_undivided = category.is_undivided or category.has_own_amounts
  end
end

---@param balance rc.Balance
---@param rows rc.EmissionRow[]
---@return table<string|integer, tables.Category> by code, and in the order of the tree
return function(balance, rows)
  local tree = {}
  for _, given in ipairs(balance:categories()) do
    local parent = tree[given.parent]
    local category = { code = given.code, title = given.title, depth = given.depth, is_own = given.is_own }
    category.parent, category.children, category.sources, category.totals, category.gases = parent, {}, {}, {}, {}
    tree[given.code], tree[#tree + 1] = category, category
    if parent then
      table.insert(parent.children, category)
    end
  end
  for i = 1, #rows do
    local row = rows[i]
    if row.level == "source" then
      add_source(tree[row.category], row)
    elseif row.level == "total" then
      tree[row.category].totals[row.gas] = row
    end
  end
  for _, category in ipairs(tree) do
    drop_absent_gases(category)
    mark_undivided(category)
  end
  return tree
end
