-- One country and year of a balance, while the collector has it open.

---@class importers.Year
---@field out rc.Out
---@field options table
---@field mapping importers.Mapping
---@field cells rc.Cells
---@field told table<string, true> the notices that are given once for all years
---@field country string
---@field year integer
---@field read table<importers.Product, rc.Account> as the file has them, sums too
---@field accounts table<importers.Product, rc.Account> those that count
---@field products importers.Product[] those of the accounts, in the mapping's order
---@field sizes table<integer, number> of the kinds of flow in partial.lua, roughly in TJ
---@field unless_partial? rc.ImportMessage a notice that is needless if the year proves not to be complete
---@field has_told? boolean of its autoproducers
local Year = {}
Year.__index = Year

---@param product importers.Product
---@param flow importers.Flow
---@return number|string|nil value as the source signs it, in the account's unit
function Year:value(product, flow)
  return self.cells:get(product.number, flow.number)
end

---@param product importers.Product
---@param flow? importers.Flow without it, that of the product's first amount
---@return rc.Origin?
function Year:place(product, flow)
  local number = flow and flow.number or self.cells:amounts(product.number)[1]
  return number and self.cells:place(product.number, number)
end

---@param flow importers.Flow
---@return boolean has_row
---@return boolean has_number
function Year:has(flow)
  return self.cells:has(flow.number)
end

---@param kind string
---@param subject string notices with the same stand once for all their countries and years
---@param place? string|rc.Origin
---@param text string
---@param size? number the largest of them is the one shown
function Year:notice(kind, subject, place, text, size)
  self.out:notice {
    kind = kind,
    subject = subject,
    size = size and math.abs(size),
    country = self.country,
    year = self.year,
    place = place,
    sectoral = kind == "autoproducers" or nil,
    text = ("%s, %d: %s"):format(self.country, self.year, text),
  }
end

---@param place? string|rc.Origin
---@param text string
function Year:error(place, text)
  text = ("%s, %d: %s"):format(self.country, self.year, text)
  self.out:error { country = self.country, year = self.year, place = place, text = text }
end

return Year
