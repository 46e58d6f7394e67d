-- What tells an IEA balance from a user's own table, and how it writes its figures.
local labels = {
  own_products = { hardcoalifnodetail = true, crudenglfeedstocksifnodetail = true, memorenewables = true },
  supply = { totalenergysupply = true, totalprimaryenergysupply = true, tes = true, tpes = true },
  keys = { x = 0, c = "C" }, -- not applicable, and confidential
  least = 1e-9, -- less is what a formula leaves of zero
}

---@param text string
---@return boolean
function labels.is_negative(text)
  return text:find("^%-[%d.]*[1-9]") ~= nil or text:find("^\u{2212}") ~= nil
end

return labels
