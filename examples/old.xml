<?xml version="1.0" encoding="UTF-8"?>
<shop>
  <item id="tea" price="4.50">
    <name>Green tea</name>
    <stock>12</stock>
  </item>
  <item id="mug" price="9.00">
    <name>Mug &amp; saucer</name>
    <stock>3</stock>
  </item>
  <item id="pot" price="24.00">
    <name>Teapot</name>
    <stock>5</stock>
  </item>
</shop>
