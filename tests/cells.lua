-- Reads an xlsx for a test, without the program's own reader:  cells(path)["Sheet"]["B2"] is
-- {value, formula, is_error}, and the sheet's `part` and `xml` are beside its cells.
local t = require "tests.support"

local entities = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }

local function plain(xml)
  return (xml:gsub("<[^>]*>", ""):gsub("&(%a+);", entities))
end

local function read_sheet(xml, strings)
  local cells = {}
  for address, attributes, content in xml:gsub("<c [^>]*/>", ""):gmatch '<c r="(%w+)"([^>]*)>(.-)</c>' do
    local kind, value = attributes:match ' t="(%a+)"', content:match "<v>(.-)</v>" or content:match "<t.->(.-)</t>"
    cells[address] = {
      value = kind == "s" and strings[value + 1] or not kind and tonumber(value) or plain(value or ""),
      formula = content:match "<f>(.-)</f>",
      is_error = kind == "e",
    }
  end
  return cells
end

local function with_methods(cells, fields)
  -- The number of the first row that has these cells, by column.
  function fields.row(wanted)
    for row = 1, 5000 do
      local fits = true
      for column, value in pairs(wanted) do
        fits = fits and (cells[column .. row] or {}).value == value
      end
      if fits then
        return row
      end
    end
    error("no row has " .. select(2, next(wanted)), 2)
  end
  function fields.value(column, wanted)
    return (cells[column .. fields.row(wanted)] or {}).value
  end
  function fields.text()
    local texts = {}
    for _, cell in pairs(cells) do
      texts[#texts + 1] = cell.value
    end
    return table.concat(texts, "\n")
  end
  return setmetatable(cells, { __index = fields })
end

return function(path, only)
  local folder, strings, parts, sheets = t.folder(), {}, {}, {}
  assert(t.shell("unzip -q " .. t.quote(path), folder).status == 0, "cannot unpack " .. path)
  for item in t.read(folder .. "/xl/sharedStrings.xml"):gmatch "<si>%s*(.-)%s*</si>" do
    strings[#strings + 1] = plain(item)
  end
  for tag in t.read(folder .. "/xl/_rels/workbook.xml.rels"):gmatch "<Relationship [^>]*>" do
    parts[tag:match ' Id="(.-)"'] = folder .. "/xl/" .. tag:match ' Target="(.-)"'
  end
  for name, id in t.read(folder .. "/xl/workbook.xml"):gmatch '<sheet name="(.-)".- r:id="(.-)"' do
    if name == (only or name) or only:find "^^" and name:find(only) then
      local xml = t.read(parts[id])
      sheets[name] = with_methods(read_sheet(xml, strings), { part = parts[id], xml = xml, folder = folder })
    end
  end
  return sheets
end
