# chart.txt reads table.txt, and does not say so.
report.txt: table.txt chart.txt notes.txt
	cat table.txt chart.txt notes.txt > report.txt
table.txt: data.txt
	sort data.txt > table.txt
chart.txt: data.txt
	uniq -c table.txt > chart.txt
notes.txt:
	echo "Trees in the park" > notes.txt
data.txt:
	printf 'oak\nash\noak\n' > data.txt
clean:
	rm -f *.txt
