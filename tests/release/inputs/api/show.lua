-- Shows the named fields alone, so that a later version may add others.
local show = {}

function show.value(value)
  if type(value) == "number" then
    return ("%.17g"):format(value)
  end
  return tostring(value)
end

function show.fields(object, names)
  local parts = {}
  for name in names:gmatch "%S+" do
    parts[#parts + 1] = name .. "=" .. show.value(object[name])
  end
  return table.concat(parts, " ")
end

function show.list(label, objects, names)
  local lines = {}
  for i, object in ipairs(objects) do
    lines[i] = ("%s %d: %s\n"):format(label, i, show.fields(object, names))
  end
  return table.concat(lines)
end

return show
