<?xml version='1.0' encoding='utf-8'?>
<shop>
    <item id='tea' price='4.90'>
        <name>Green tea</name>
        <stock>12</stock>
    </item>
    <item id='tin' price='6.00'>
        <name>Caddy</name>
        <stock>20</stock>
    </item>
    <item id='mug' price='9.00'>
        <name>Mug &#38; saucer</name>
        <stock>3</stock>
    </item>
    <item id='pot' price='24.00'>
        <name>Teapot</name>
        <stock>4</stock>
    </item>
</shop>
