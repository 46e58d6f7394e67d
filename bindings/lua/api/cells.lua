-- The two calls with which the shipped importers of balances hand their cells to C.
local core = require "core"

local cells = {}

---out:cells(plan). While cells that were read are still to be judged, each year renews the script's time.
---@param out private.Out
---@param plan table
---@return table cells
function cells.new(out, plan)
  local inputs = out.inputs
  return core.cells(inputs.dataset, plan, function()
    if inputs.cells_ahead > 0 then
      inputs.cells_ahead = inputs.cells_ahead - 1
      core.renew_time()
    end
  end)
end

---sheet:scan(cells, layout)
---@param sheet private.OpenSheet
---@param store table
---@param layout table
---@return integer count of the rows of data
---@return table? row the last of them
function cells.scan(sheet, store, layout)
  local row, row_offset
  ---@param question string
  ---@param offset integer
  ---@param line integer
  ---@param number? integer
  ---@param ... any
  ---@return any
  local function ask(question, offset, line, number, ...)
    if offset ~= row_offset then
      row, row_offset = sheet.raw:next(offset, line), offset
    end
    if question == "label" then
      return layout.labels[number].meaning(..., row)
    elseif question == "value" then
      return layout.value(row, layout.values[number])
    elseif question == "unmapped" then
      return layout.unmapped(row, number, ...)
    elseif question == "short" then
      return layout.short(row)
    elseif row.line > sheet.furthest then
      sheet.inputs.cells_ahead = sheet.inputs.cells_ahead + row.line - sheet.furthest
      sheet.furthest = row.line
      core.renew_time()
      sheet.inputs.context.progress("reading " .. sheet.file, row.line)
    end
  end
  local count, offset, line = core.scan(store, sheet.raw, layout, ask)
  return count, count > 0 and sheet.raw:next(offset, line) or nil
end

return cells
