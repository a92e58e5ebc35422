package corrupt

var nickname = &Corruptor{
	Name: "nickname", Doc: "a familiar form of an English given name",
	Apply: func(c *Cell) string { return c.replaceWord(nicknames) },
}

var nicknames = table(`james=jim,jimmy,jamie michael=mike,mick john=jack,johnny robert=bob,rob,bobby
	william=bill,will,billy david=dave mary=molly,polly christopher=chris,kit jennifer=jen,jenny
	charles=charlie,chuck richard=rick,dick,rich thomas=tom,tommy elizabeth=liz,beth,betty joseph=joe,joey
	patricia=pat,trish linda=lindy barbara=barb,babs daniel=dan,danny susan=sue,susie matthew=matt sarah=sally
	jessica=jess margaret=maggie,peggy,meg kimberly=kim anthony=tony nancy=nan ashley=ash donald=don kenneth=ken
	joshua=josh angela=angie timothy=tim amanda=mandy steven=steve stephen=steve melissa=mel,missy
	andrew=andy,drew sandra=sandy deborah=deb,debbie debra=debbie stephanie=steph rebecca=becky jeffrey=jeff
	ronald=ron michelle=shelly cynthia=cindy jonathan=jon edward=ed,ted,eddie pamela=pam gregory=greg
	katherine=kate,kathy catherine=cathy kathleen=kathy kathryn=kate dorothy=dot,dottie benjamin=ben
	teresa=terry samuel=sam christine=chris christina=tina nicholas=nick virginia=ginny patrick=pat
	raymond=ray douglas=doug nicole=nikki jacob=jake frances=fran peter=pete alexander=alex victoria=vicky
	walter=walt henry=hank,harry lawrence=larry gerald=jerry frederick=fred albert=al,bert theodore=ted
	philip=phil leonard=len eugene=gene abigail=abby caroline=carrie danielle=dani judith=judy`)
