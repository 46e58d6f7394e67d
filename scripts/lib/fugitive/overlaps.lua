-- The ways in which an estimate and the user's own figures could count the same emissions twice.
local rc = require "refcarbon"

local overlaps = {}

---These take the place of factors, and so add to none.
local volumes = { gas_flared = true, gas_vented = true }

---@param code string
---@param parent string
---@return boolean
function overlaps.is_within(code, parent)
  return (code .. "."):sub(1, #parent + 1) == parent .. "."
end

---@param technology? string "segment/variant"
---@return string
function overlaps.segment(technology)
  return (technology or ""):match "^[^/]*"
end

---A user's rows keep their spelling, and "Gas flared" has the factors of gas_flared.
---@param name string
---@param ids table<string, any>
---@return string name as it is spelt among the ids, if it is one of them
function overlaps.spelt(name, ids)
  local key = not ids[name] and rc.key(name)
  for id in pairs(key and ids or {}) do
    if rc.key(id) == key then
      return id
    end
  end
  return name
end

---Whether an adjustment has run before, alone or as a part of `fugitive`. Then new options would come too late.
---@param balance rc.Balance
---@param options table
---@param name string the adjustment's
---@param ... string the categories that it fills
---@return boolean
function overlaps.has_run(balance, options, name, ...)
  for _, category in ipairs { ... } do
    for _, rows in ipairs { balance:activities { category = category }, balance:measured { category = category } } do
      for _, row in ipairs(rows) do
        if row.adjustment == name or row.adjustment == "fugitive" then
          local is_part = row.adjustment ~= name
          local text = ("%s has run already%s"):format(name, is_part and ", as a part of fugitive" or "")
          if next(options) then
            local other_way = is_part and (", or give fugitive %s=false"):format(name) or ""
            error(("%s, and would count twice; give these options where it first runs%s"):format(text, other_way), 0)
          end
          rc.notice(text .. ", so it is not run again")
          return true
        end
      end
    end
  end
  return false
end

---@param factor? rc.Quantity
---@return boolean
local function is_own(factor)
  local node = factor and factor:describe()
  return node ~= nil and not node.blank and not (node.file or ""):find "^refcarbon:"
end

---@param balance rc.Balance
---@param source table an activity
---@param gas string
---@return rc.Quantity?
local function factor_of(balance, source, gas)
  local wanted = { category = source.category, activity = source.activity, technology = source.technology }
  wanted.factor = gas
  return balance:activity_factor(wanted)
end

---Tells of the user's own sources beside those that were added: measured figures, and activities with factors of
---their own.
---@param estimate fugitive.Estimate
---@param added {category: string}[]
---@param activities table[] the user's rows that replaced no source
function overlaps.tell_of_sources(estimate, added, activities)
  local balance, own, told = estimate.balance, {}, {}
  for _, row in ipairs(balance:measured { category = "1.B" }) do
    if row.kind ~= "recovered" and (not row.adjustment or row.filled) then
      table.insert(own, row)
    end
  end
  for _, row in ipairs(activities) do
    local is_volume = volumes[overlaps.spelt(row.activity, volumes)]
    if not is_volume and (is_own(factor_of(balance, row, "ch4")) or is_own(factor_of(balance, row, "co2"))) then
      table.insert(own, row)
    end
  end
  for _, row in ipairs(own) do
    for _, source in ipairs(added) do
      local ours, theirs = source.category, row.category
      local meet = overlaps.is_within(ours, theirs) or overlaps.is_within(theirs, ours)
      if meet and not told[row.category] then
        local text = "the %s of %s (%s) and the estimate of %s both count; if they are the same emissions, \z
          give the option leave_out=%s"
        local what = row.gas and "measured " .. row.gas or row.activity
        rc.notice(text:format(what, row.category, row.place, estimate.name, row.category))
        told[row.category] = true
      end
    end
  end
end

---@param balance rc.Balance
---@param sources table[] those of one activity
---@param row rc.FactorUse
local function tell_if_shared(balance, sources, row)
  local names, is_listed = {}, {}
  for _, source in ipairs(sources) do
    local factor = factor_of(balance, source, row.factor)
    local name = ("%s in %s"):format(overlaps.segment(source.technology), source.category)
    if factor and factor:describe().place == row.value:describe().place and not is_listed[name] then
      is_listed[name] = true
      table.insert(names, name)
    end
  end
  if names[2] then
    local text = "your %s factor for %s (%s) counts once for each of %s; if it is for one of them, give it that \z
      category and technology"
    rc.notice(text:format(row.factor, row.activity, row.place, table.concat(names, ", ")))
  end
end

---Several sources share an activity, as mining and handling do. A factor that names only the activity serves them all.
---@param estimate fugitive.Estimate
---@param added table[]
function overlaps.tell_of_factors(estimate, added)
  local by_activity = {}
  for _, source in ipairs(added) do
    by_activity[source.activity] = by_activity[source.activity] or {}
    table.insert(by_activity[source.activity], source)
  end
  for activity, sources in pairs(by_activity) do
    local wanted = { category = estimate.category, activity = activity }
    for _, row in ipairs(sources[2] and estimate.balance:activity_factors(wanted) or {}) do
      if row.factor ~= "parameter" and row.factor ~= "biomass" and is_own(row.value) then
        tell_if_shared(estimate.balance, sources, row)
      end
    end
  end
end

return overlaps
