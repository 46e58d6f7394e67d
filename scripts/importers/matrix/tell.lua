-- Messages about one year of a balance.
local tell = {}

---@param job matrix.Job
---@param place? string
---@param text string
---@param question? table what would settle it
function tell.error(job, place, text, question)
  job.out:error { country = job.country, year = job.year, place = place, text = text, question = question }
end

---A notice that holds for all years is given once.
---@param job matrix.Job
---@param kind string
---@param place string
---@param text string
function tell.once(job, kind, place, text)
  if not job.told[text] then
    job.told[text] = true
    job.out:notice { kind = kind, place = place, text = text }
  end
end

return tell
