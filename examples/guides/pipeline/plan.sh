terraform init -input=false
terraform plan -input=false -out=tfplan
terraform show -no-color tfplan >tfplan.txt # for the reviewer
