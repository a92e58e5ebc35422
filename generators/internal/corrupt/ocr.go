package corrupt

var ocr = &Corruptor{
	Name: "ocr", Doc: "characters that look alike, such as m and rn",
	Apply: func(c *Cell) string {
		return c.splice(confuse(&c.Random, c.Value, lookAlikes))
	},
}

var lookAlikes = confusions(`m=rn d=cl w=vv l=1 l=i I=l O=0 o=0 S=5 s=5 B=8 Z=2 g=9 g=q e=c h=b u=v n=ri
	a=o t=f D=O G=6 E=F U=V M=N 1=7 3=8 4=9 5=6 y=v`).byFirstByte()
