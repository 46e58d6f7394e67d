-- A year's entries by fuel and flow. The balance is asked once for each thing, since every table needs them.
local words = require "../lib/words"

---The entries of one fuel and flow.
---@class tables.Account
---@field flow rc.Flow
---@field title string the flow's
---@field entries rc.Entry[]

---@class tables.FuelAccounts
---@field fuel rc.Fuel
---@field entries rc.Entry[]
---@field by_flow table<string, tables.Account>
---@field [integer] tables.Account in the order of their first entries

---@class tables.Accounts
---@field by_fuel table<string, tables.FuelAccounts>
---@field [integer] tables.FuelAccounts in the balance's order

---@param balance rc.Balance
---@return tables.Accounts
return function(balance)
  local all, flows, titles = { by_fuel = {} }, {}, {}
  for _, entry in ipairs(balance:entries()) do
    local own, flow = all.by_fuel[entry.fuel], entry.flow
    if not own then
      own = { fuel = balance:fuel(entry.fuel), entries = {}, by_flow = {} }
      all.by_fuel[entry.fuel], all[#all + 1] = own, own
    end
    if not flows[flow] then
      flows[flow], titles[flow] = balance:flow(flow), words.spelt(flow)
    end
    local account = own.by_flow[flow]
    if not account then
      account = { flow = flows[flow], title = titles[flow], entries = {} }
      own.by_flow[flow], own[#own + 1] = account, account
    end
    own.entries[#own.entries + 1], account.entries[#account.entries + 1] = entry, entry
  end
  return all
end
