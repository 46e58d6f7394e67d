-- The account of a run's inputs. Whoever meets a part of an input offers it. Whoever uses it, or knows it to be
-- harmless, marks it, before or after. What is left at the end is told. As plain data, it can pass between threads.

---@alias private.PartKind "column"|"sheet"|"option"|"adjustment"|"table"|"factors"|"hidden_factors"|"uncertainty"
---| "technology"|"activity"

---@class private.Part
---@field kind private.PartKind
---@field id string tells it from the others of its kind
---@field place? string|rc.Origin
---@field name? string what the user calls it
---@field advice? string in place of its kind's own
---@field is_settled? boolean no script can come to use it once all is read

---@class private.Account
---@field parts private.Part[] in the order in which they were met
---@field offered table<string, true>
---@field used table<string, true>

local account = {}

---@return private.Account
function account.new()
  return { parts = {}, offered = {}, used = {} }
end

---@param self private.Account
---@param part private.Part
function account.offer(self, part)
  local key = part.kind .. " " .. part.id
  if not self.offered[key] then
    self.offered[key], self.parts[#self.parts + 1] = true, part
  end
end

---@param self private.Account
---@param kind private.PartKind
---@param id string
function account.use(self, kind, id)
  self.used[kind .. " " .. id] = true
end

---@param self private.Account
---@param kind private.PartKind
---@param id string
---@return boolean
function account.is_used(self, kind, id)
  return self.used[kind .. " " .. id] == true
end

---@param self private.Account
---@param other private.Account
function account.add(self, other)
  for _, part in ipairs(other.parts) do
    account.offer(self, part)
  end
  for key in pairs(other.used) do
    self.used[key] = true
  end
end

---The id of a sheet, or of the table on it.
---@param file string
---@param sheet? string
---@return string
function account.sheet_id(file, sheet)
  return file .. "\0" .. (sheet or "")
end

return account
