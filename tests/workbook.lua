-- Writes a small xlsx for a test:  workbook(path, { { "Sheet name", rows }, ... }).
-- A row is a list of cells. A cell is a number, text, false for none, or {raw = "<c> attributes", xml = "content"}.
-- {shared = "content"} is a shared string's XML. Style 1 shows a percentage, 2 and 3 a date, and 4 a date's year.
-- A sheet's `raw` and the list's `more` are XML too. A sheet's `merged` is such as "A1:C1 B2:B3".
-- The list's `edit` may change the parts, by name, before they are packed.
local t = require "tests.support"

local main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
local office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

local function escape(text)
  return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

local function letters(column)
  return column > 0 and letters((column - 1) // 26) .. string.char(65 + (column - 1) % 26) or ""
end

local function relations(list)
  local xml = { '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' }
  for i, item in ipairs(list) do
    xml[i + 1] = ('<Relationship Id="r%d" Type="%s/%s" Target="%s"/>'):format(i, office, item[1], item[2])
  end
  return table.concat(xml) .. "</Relationships>"
end

local function sheet_xml(rows, merged, strings)
  local xml = {}
  for line, row in ipairs(rows) do
    xml[#xml + 1] = ('<row r="%d">'):format(line)
    for column, cell in ipairs(row) do
      if type(cell) == "string" or type(cell) == "table" and cell.shared then
        strings[#strings + 1] = ("<si>%s</si>"):format(
          cell.shared or '<t xml:space="preserve">' .. escape(cell) .. "</t>"
        )
        cell = { raw = 't="s"', xml = ("<v>%d</v>"):format(#strings - 1) }
      elseif type(cell) == "number" then
        cell = { xml = ("<v>%.17g</v>"):format(cell) }
      end
      xml[#xml + 1] = cell and ('<c r="%s%d" %s>%s</c>'):format(letters(column), line, cell.raw or "", cell.xml) or nil
    end
    xml[#xml + 1] = "</row>"
  end
  local ranges = merged and "<mergeCells>" .. merged:gsub("%S+", '<mergeCell ref="%0"/>') .. "</mergeCells>" or ""
  return ('<worksheet xmlns="%s"><sheetData>%s</sheetData>%s</worksheet>'):format(main, table.concat(xml), ranges)
end

return function(path, sheets)
  local files, strings, listed, parts = {}, {}, {}, {}
  for i, sheet in ipairs(sheets) do
    parts[i] = { "worksheet", ("worksheets/sheet%d.xml"):format(i) }
    files["xl/" .. parts[i][2]] = sheet_xml(sheet[2], sheet.merged, strings)
    listed[i] = ('<sheet name="%s" sheetId="%d" r:id="r%d" %s/>'):format(escape(sheet[1]), i, i, sheet.raw or "")
  end
  table.insert(parts, { "sharedStrings", "sharedStrings.xml" })
  table.insert(parts, { "styles", "styles.xml" })
  local styles = '<xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="14"/><xf numFmtId="57"/><xf numFmtId="164"/>'
  local formats = '<numFmts><numFmt numFmtId="164" formatCode="yyyy"/></numFmts>'
  local book = '<workbook xmlns="%s" xmlns:r="%s"><sheets>%s</sheets>%s</workbook>'
  files["_rels/.rels"] = relations { { "officeDocument", "xl/workbook.xml" } }
  files["xl/_rels/workbook.xml.rels"] = relations(parts)
  files["xl/workbook.xml"] = book:format(main, office, table.concat(listed), sheets.more or "")
  files["xl/sharedStrings.xml"] = ('<sst xmlns="%s">%s</sst>'):format(main, table.concat(strings))
  files["xl/styles.xml"] = ('<styleSheet xmlns="%s">%s<cellXfs>%s</cellXfs></styleSheet>'):format(main, formats, styles)
  if sheets.edit then
    sheets.edit(files)
  end
  local zipped = t.shell(("zip -qr - . > %s"):format(t.quote(path)), t.folder(files))
  assert(zipped.status == 0, zipped.err)
  return path
end
