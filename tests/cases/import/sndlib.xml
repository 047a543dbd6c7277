<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Aue"><coordinates><x>8.5</x><y>50.0</y></coordinates></node>
   <node id="Bühl"><coordinates><x>8.5</x><y>50.1</y></coordinates></node>
   <node id="Celle"><coordinates><x>8.54</x><y>50.1</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Aue</source><target>Bühl</target>
    <additionalModules><addModule><capacity>40.0</capacity><cost>1.0</cost></addModule></additionalModules>
   </link>
   <link id="L2"><source>Bühl</source><target>Celle</target>
    <preInstalledModule><capacity>25000.0</capacity><cost>0.0</cost></preInstalledModule>
   </link>
  </links>
 </networkStructure>
 <demands><demand id="D1"><source>Aue</source><target>Celle</target><demandValue>2.0</demandValue></demand></demands>
</network>
