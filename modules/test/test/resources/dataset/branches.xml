<?xml version='1.0' encoding='UTF-8'?>
<!DOCTYPE dataset SYSTEM "library.dtd">
<dataset>
  <branch id="1" city="Tromsø &amp; Bodø"/>
  <!-- A column may first appear in a later row. -->
  <branch ID="2" city="Kraków" budget="4.50" tier="Gold"/>
  <order/>
</dataset>
