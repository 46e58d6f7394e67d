-- Prints one result after another, with what the format puts before, between and after them.
local format = require "lua.output.format"

---@class private.Printer
---@field write fun(...: string)
---@field style string "text", "csv" or "json"
---@field columns string[]
---@field count integer
local Printer = {}
Printer.__index = Printer

local between = { text = "\n", csv = "", json = ",\n    " }

---Nothing is printed before the first result.
---@param style string
---@param columns string[] of the CSV
---@param write fun(...: string)
---@return private.Printer
function Printer.new(style, columns, write)
  return setmetatable({ style = style, columns = columns, write = write, count = 0 }, Printer)
end

---@param item string in the printer's format
function Printer:print(item)
  self.count = self.count + 1
  if self.count > 1 then
    self.write(between[self.style], item)
  elseif self.style == "json" then
    self.write('{\n  "results": [\n    ', item)
  else
    self.write(self.style == "csv" and format.csv_header(self.columns) or "", item)
  end
end

---@param items? string[]
function Printer:print_all(items)
  for _, item in ipairs(items or {}) do
    self:print(item)
  end
end

function Printer:finish()
  if self.style == "json" and self.count > 0 then
    self.write("\n  ]\n}\n")
  end
end

return Printer
