-- Proposes a fuel for each product.
local labels = require "../importers/matrix/labels"
local sums = require "./sums"

---@param product draft.Entry
---@param vocabulary draft.Vocabulary
local function name(product, vocabulary)
  local meaning = vocabulary:meaning("product", product.label)
  local above = product.key == "total" and vocabulary:exact("product", product.heading or "")
  if product.parts then
    product.means, product.why = "skip", sums.describe(product)
    product.doubt = not product.is_clear and product.key ~= "total" and "may be " .. product.why or nil
  elseif above then
    product.means, product.doubt = above.means, ('may be all there is of "%s"'):format(product.heading)
  elseif meaning then
    product.means, product.doubt = meaning.means, meaning.doubt
  else
    product.doubt = 'is not a known product: give its fuel, or "skip"'
  end
end

---@param products draft.Entry[]
---@param vocabulary draft.Vocabulary
return function(products, vocabulary)
  ---@return boolean
  sums.find(products, function()
    return true
  end)
  for _, product in ipairs(products) do
    name(product, vocabulary)
    if product.unit and product.means ~= "skip" and not labels.unit_size(product.unit) then
      product.doubt = ('is in "%s", which is no known unit: give one in the column "unit"'):format(product.unit)
    end
  end
  sums.doubt_overlaps(products)
end
