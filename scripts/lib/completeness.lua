-- Each NE and IE of a year's greenhouse gases, with the reason that the inventory states: what Table 9 lists.
local greenhouse = { "CO2", "CH4", "N2O" }
local is_greenhouse = { CO2 = true, CH4 = true, N2O = true }

---@param statement rc.Statement
---@param key string
---@param gas string
---@return string
local function name_of(statement, key, gas)
  return table.concat({ key, statement.category or "", statement.fuel or statement.activity or "", gas }, " ")
end

---@param gap rc.Gap
---@param statement? rc.Statement
---@return rc.Gap
local function explained(gap, statement)
  if statement then
    gap.reason, gap.included_in, gap.place = statement.reason, statement.included_in, statement.place
  end
  return gap
end

---What the run knows of a source's key: a script's reason, a factor that is a key, or a measured figure above it.
---@param row rc.EmissionRow
---@param key string
---@return string?
local function known_reason(row, key)
  local factor, node = row.factor and row.factor:describe(), row.emissions:describe()
  if factor and factor.keys == key then
    return factor.reason or ("The factor is %s: %s"):format(key, factor.source or factor.place)
  end
  while node.left and not (node.right or node.reason) do
    node = node.left:describe()
  end
  if node.reason and node.left:describe().kind ~= "constant" then
    return nil -- the script says how it derived the amount, and the key comes from the data
  end
  local is_measured = key == "IE" and node.kind == "constant" and not node.place and not row.stated
  return node.reason or is_measured and node.source and node.source:gsub("^%l", string.upper) or nil
end

---@param result rc.Result
---@param row rc.EmissionRow a source's, or a sum that stands alone
---@param gaps rc.Gap[]
---@param listed table<string, true> takes the statements that explain them
local function add_row(result, row, gaps, listed)
  local is_source = row.level == "source"
  for key in row.notation:gmatch("[NI]E") do
    local gap = { key = key, category = row.category, gas = row.gas, id = is_source and row.id or nil, fuel = row.fuel }
    gap.technology = row.kind ~= "recovered" and row.technology or nil
    local activity = not gap.fuel and gap.id or nil
    local statement =
      result:notation { category = row.category, fuel = row.fuel, activity = activity, gas = row.gas, key = key }
    gaps[#gaps + 1] = explained(gap, statement)
    gap.reason = gap.reason or known_reason(row, key)
    if statement and (statement.fuel or statement.activity or statement.gas or statement.category == row.category) then
      local is_of_source = (statement.fuel or statement.activity) and not statement.gas -- its other gases have figures
      for _, gas in ipairs(is_of_source and greenhouse or { row.gas }) do
        listed[name_of(statement, key, gas)] = true
      end
    end
  end
end

---The statements about what has no row of data.
---@param result rc.Result
---@param gaps rc.Gap[]
---@param listed table<string, true>
local function add_statements(result, gaps, listed)
  for _, statement in ipairs(result:statements()) do
    local id = statement.fuel or statement.activity
    for key in statement.key:gmatch("[NI]E") do
      for _, gas in ipairs(statement.gas and { statement.gas } or greenhouse) do
        local name = name_of(statement, key, gas)
        if is_greenhouse[gas] and not listed[name] then
          local about =
            { category = statement.category, fuel = statement.fuel, activity = statement.activity, gas = gas }
          local narrowest = result:notation(about) --[[@as rc.Statement]]
          local gap = { key = key, category = statement.category or "1", gas = gas, id = id, fuel = statement.fuel }
          listed[name], gaps[#gaps + 1] = true, narrowest.key:find(key) and explained(gap, narrowest) or nil
        end
      end
    end
  end
end

---@param result rc.Result
---@param rows? rc.EmissionRow[] the totals and sources of result:emissions(), if they are at hand
---@return rc.Gap[]
return function(result, rows)
  rows = rows or result:emissions()
  local gaps, listed, sector, waiting = {}, {}, nil, {}
  for i = 1, #rows do
    local row = rows[i]
    if row.level == "total" and (row.category == "1.A" or row.category == "1.B") then
      sector, waiting[row.category] = row.category, waiting[row.category] or {}
      table.insert(waiting[sector], row)
    elseif row.level == "total" and (row.category == "1.C" or row.category == "1.D") then
      sector = nil
    elseif row.level == "source" then
      waiting[sector or ""] = row.stated and waiting[sector] or {}
      if row.notation and is_greenhouse[row.gas] and row.kind ~= "memo" then
        add_row(result, row, gaps, listed)
      end
    end
  end
  for _, code in ipairs { "1.A", "1.B" } do -- with no source at all, they are NE unless the inventory says otherwise
    for _, row in ipairs(waiting[code] or {}) do
      if is_greenhouse[row.gas] and not row.stated then
        add_row(result, row, gaps, listed)
      end
    end
  end
  add_statements(result, gaps, listed)
  return gaps
end
