return { { name = "a wrong figure", data = "fuel,flow,value,unit\njet_kerosene,imports,1000,TJ", expect = { fossil = 1 } } }
