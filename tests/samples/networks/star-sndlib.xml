<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes>
   <node id="1"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
   <node id="2"/>
   <node id="3"/>
   <node id="4"/>
  </nodes>
  <links>
   <link id="Köln"><source>1</source><target>4</target>
    <additionalModules><addModule><capacity>40.0</capacity></addModule></additionalModules>
    <preInstalledModule><capacity>0.1</capacity></preInstalledModule></link>
   <link id="L2"><source>2</source><target>4</target>
    <preInstalledModule><capacity>2.5</capacity></preInstalledModule></link>
   <link id="L3"><source>3</source><target>4</target>
    <preInstalledModule><capacity>10000000000000000001.0</capacity></preInstalledModule></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>1</source><target>2</target><demandValue>5</demandValue></demand>
  <demand id="D2"><source>1</source><target>3</target><demandValue>5</demandValue></demand>
  <demand id="D3"><source>2</source><target>3</target><demandValue>5</demandValue></demand>
 </demands>
</network>
